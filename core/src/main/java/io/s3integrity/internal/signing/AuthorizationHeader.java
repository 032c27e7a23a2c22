package io.s3integrity.internal.signing;

import java.util.Optional;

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

  public Optional<String> credential() {
    return component("Credential=");
  }

  public Optional<String> signedHeaders() {
    return component("SignedHeaders=");
  }

  public Optional<String> signature() {
    return component("Signature=");
  }

  /** Tells whether there is more than an algorithm and three components. */
  public boolean hasSurplus() {
    return words > 4;
  }

  private Optional<String> component(String name) {
    for (int word = 0; word < words; word++) {
      int value = starts[word] + name.length();
      if (value < ends[word] && text.startsWith(name, starts[word])) {
        return Optional.of(text.substring(value, ends[word]));
      }
    }
    return Optional.empty();
  }

  private int next(char wanted, int start) {
    int found = text.indexOf(wanted, start);
    return found < 0 ? text.length() : found;
  }
}
