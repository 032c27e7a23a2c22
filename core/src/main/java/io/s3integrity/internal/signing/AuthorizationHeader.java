package io.s3integrity.internal.signing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.error.S3Error;
import io.s3integrity.internal.Codecs;

/** The value of a SigV4 or SigV4a {@code Authorization} header, cut at its commas and blanks. */
public final class AuthorizationHeader {
  private static final int MAX_LENGTH = 8192;
  private static final int MAX_WORDS = 8;

  private final String text;

  /** Where the algorithm, and then each {@code Name=value}, starts and ends. */
  private final int[] starts = new int[MAX_WORDS];

  private final int[] ends = new int[MAX_WORDS];
  private int words;

  /** A value that is too long has no components. */
  public AuthorizationHeader(String value) {
    boolean isPlain = value.indexOf('\t') < 0 && value.indexOf('\n') < 0;
    text = isPlain ? value : value.replaceAll("\\s", " ");
    for (int at = 0; at < text.length() && text.length() <= MAX_LENGTH && words < MAX_WORDS; at++) {
      if (text.charAt(at) != ',' && text.charAt(at) != ' ') {
        starts[words] = at;
        at = Math.min(next(',', at), next(' ', at));
        ends[words++] = at;
      }
    }
  }

  /** Reads the credential's bytes as a URL's are read. */
  public String credential() throws InvalidHeaderException {
    String bytes = component("Credential=");
    return Codecs.isAscii(bytes) ? bytes : new String(bytes.getBytes(ISO_8859_1), UTF_8);
  }

  public String signedHeaders() throws InvalidHeaderException {
    return component("SignedHeaders=");
  }

  public String signature() throws InvalidHeaderException {
    return component("Signature=");
  }

  /** Refuses more than an algorithm and three components. */
  public void requireNoSurplus() throws InvalidHeaderException {
    if (words > 4) {
      throw wrongComponents();
    }
  }

  /** Returns S3's error for a value that cannot be read, or that is not meant for this server. */
  public static S3Error malformedError(String why) {
    return S3Error.of(
        400, "AuthorizationHeaderMalformed", "The authorization header is malformed; " + why);
  }

  private static InvalidHeaderException wrongComponents() {
    return SigningErrors.ofAuthorization(
        malformedError(
            "the authorization header requires three components: Credential, SignedHeaders, and Signature."));
  }

  private String component(String name) throws InvalidHeaderException {
    for (int word = 0; word < words; word++) {
      int value = starts[word] + name.length();
      if (value < ends[word] && text.startsWith(name, starts[word])) {
        return text.substring(value, ends[word]);
      }
    }
    throw wrongComponents();
  }

  private int next(char wanted, int start) {
    int found = text.indexOf(wanted, start);
    return found < 0 ? text.length() : found;
  }
}
