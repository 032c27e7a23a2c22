package io.s3integrity.auth;

import static io.s3integrity.internal.header.HeaderNames.CONTENT_MD5;
import static io.s3integrity.internal.header.HeaderNames.CONTENT_SHA256;
import static io.s3integrity.internal.header.HeaderNames.CONTENT_TYPE;
import static io.s3integrity.internal.header.HeaderNames.COPY_SOURCE;
import static io.s3integrity.internal.header.HeaderNames.SECURITY_TOKEN;
import static io.s3integrity.internal.signing.SigningErrors.HIDDEN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.internal.Query;
import io.s3integrity.internal.RequestTarget;
import io.s3integrity.internal.Text;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.HeaderValues;
import io.s3integrity.internal.header.S3Errors;
import io.s3integrity.internal.signing.SigningErrors;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** The text that a signature in SigV2 covers, with a character for each byte. Immutable. */
final class SigV2Text {
  private static final Pattern FOLD = Pattern.compile("(?<![ \t])[ \t]*+[\r\n][ \t\r\n]*+");

  private final String method;
  private final String contentMd5;
  private final String contentType;
  private final SortedMap<String, String> amzLines = new TreeMap<>();
  private final List<String> resources;
  private boolean queryHasAnotherType;

  /** Takes the target in path style. */
  SigV2Text(String method, String target, HeaderIndex headers) throws IntegrityException {
    this.method = method;
    contentMd5 = value(CONTENT_MD5, headers);
    contentType = value(CONTENT_TYPE, headers);
    for (String name : headers.names()) {
      if (name.startsWith("x-amz-")) {
        amzLines.put(name, value(name, headers));
      }
    }
    for (Map.Entry<String, String> pair : Query.pairs(RequestTarget.parse(target).query())) {
      addFromQuery(Text.lowerCase(Query.decode(pair.getKey())), pair.getValue());
    }
    resources = SigV2Resource.spellings(method, target, headers);
  }

  private static String value(String name, HeaderIndex headers) throws InvalidHeaderException {
    List<String> lines = headers.lines(name);
    // Lines are signed as one, so a value with a comma could be cut for a host that reads the
    // first.
    if (lines.size() > 1 && (name.equals(COPY_SOURCE) || name.equals(SECURITY_TOKEN))) {
      throw invalid(name, "The header is repeated.");
    }
    return FOLD.matcher(String.join(",", lines)).replaceAll(" ");
  }

  private void addFromQuery(String name, String escaped) throws InvalidHeaderException {
    Optional<String> value = Query.headerValue(escaped);
    if (name.equals(CONTENT_TYPE)) {
      queryHasAnotherType |= !value.equals(Optional.of(contentType));
    }
    // A digest is compared only as a header, so moving it to the query must break the signature.
    if (!name.startsWith("x-amz-")
        || name.equals(CONTENT_SHA256)
        || HeaderValues.isChecksumHeader(name)) {
      return;
    }
    // With a line break or a colon, one parameter could pass for several signed lines.
    if (value.isEmpty() || !Text.isHeaderName(name)) {
      throw invalid(name, "The parameter cannot be a header.");
    }
    if (!amzLines.computeIfAbsent(name, unused -> value.get()).equals(value.get())) {
      throw invalid(name, "The request has two values for this name.");
    }
  }

  private static InvalidHeaderException invalid(String name, String message) {
    return new InvalidHeaderException(
        S3Errors.invalidArgument(message, name, HIDDEN), name, HIDDEN);
  }

  Optional<String> sessionToken() {
    return Optional.ofNullable(amzLines.get(SECURITY_TOKEN)).filter(token -> !token.isEmpty());
  }

  /** The query's type would be stored in place of the header's, which alone is signed. */
  Optional<String> unsignedContentType() {
    return queryHasAnotherType
        ? Optional.of("the content-type in the query is not the signed header's")
        : Optional.empty();
  }

  /** Returns each text that a client may have signed for this request. */
  List<String> spellings(String time) {
    String start = beforeResource(time, name -> false);
    List<String> texts = new ArrayList<>();
    resources.forEach(resource -> texts.add(start + resource));
    return texts;
  }

  /** Returns the first of those, for people to read. */
  String withoutSecrets(String time) {
    String bytes = beforeResource(time, SigningErrors::isSecret) + resources.get(0);
    return new String(bytes.getBytes(ISO_8859_1), UTF_8);
  }

  private String beforeResource(String time, Predicate<String> hides) {
    var text = new StringBuilder(String.join("\n", method, contentMd5, contentType, time, ""));
    amzLines.forEach(
        (name, value) ->
            text.append(name).append(':').append(hides.test(name) ? HIDDEN : value).append('\n'));
    return text.toString();
  }
}
