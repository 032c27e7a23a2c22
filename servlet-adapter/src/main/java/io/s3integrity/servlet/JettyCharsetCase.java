package io.s3integrity.servlet;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.SignatureMismatchException;
import io.s3integrity.http.Headers;
import java.util.Locale;
import java.util.regex.Pattern;

/** Jetty puts a common charset into the case that it has cached, which breaks a signature. */
final class JettyCharsetCase {
  /** Work that begins by verifying the signature of these headers. */
  interface Verification<T> {
    T of(Headers headers) throws IntegrityException;
  }

  private static final String CONTENT_TYPE = "Content-Type";
  private static final Pattern CHARSET = Pattern.compile("(?i)(?<=charset=)(utf|iso)-[-\\d]+$");

  private JettyCharsetCase() {}

  /** After a mismatch, tries the charset's other case, which means the same. */
  static <T> T inEither(RequestHead head, Verification<T> verification) throws IntegrityException {
    try {
      return verification.of(head);
    } catch (SignatureMismatchException mismatch) {
      String type = head.request().getHeader(CONTENT_TYPE);
      if (type == null || !CHARSET.matcher(type).find()) {
        throw mismatch;
      }
      try {
        return verification.of(respelled(head));
      } catch (SignatureMismatchException stillWrong) {
        throw mismatch;
      }
    }
  }

  private static Headers respelled(Headers headers) {
    return action ->
        headers.forEach(
            (name, value) ->
                action.accept(name, name.equalsIgnoreCase(CONTENT_TYPE) ? respell(value) : value));
  }

  private static String respell(String contentType) {
    return CHARSET
        .matcher(contentType)
        .replaceFirst(
            charset ->
                Character.isLowerCase(charset.group().charAt(0))
                    ? charset.group().toUpperCase(Locale.ROOT)
                    : charset.group().toLowerCase(Locale.ROOT));
  }
}
