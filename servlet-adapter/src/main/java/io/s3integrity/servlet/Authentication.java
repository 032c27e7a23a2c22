package io.s3integrity.servlet;

import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.PendingSignature;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.auth.VerifiedSignature;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.SignatureMismatchException;
import io.s3integrity.http.Headers;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** How a host has its requests authenticated. */
record Authentication(RequestAuthenticator authenticator, KeyLookup keys) {
  private static final String CONTENT_TYPE = "Content-Type";
  private static final Pattern CHARSET = Pattern.compile("(?i)(?<=charset=)(utf|iso)-[-\\d]+$");

  Optional<VerifiedSignature> verify(RequestHead head) throws IntegrityException {
    Optional<PendingSignature> pending = authenticator.read(head.method(), head.target(), head);
    if (pending.isEmpty()) {
      return Optional.empty();
    }
    Optional<SigningKey> key = keys.find(pending.get().credential());
    try {
      return Optional.of(pending.get().verify(key));
    } catch (SignatureMismatchException mismatch) {
      return Optional.of(withOtherCharsetCase(head, key).orElseThrow(() -> mismatch));
    }
  }

  /** Jetty puts a common charset into the case that it has cached, which means the same. */
  private Optional<VerifiedSignature> withOtherCharsetCase(
      RequestHead head, Optional<SigningKey> key) throws IntegrityException {
    String type = head.request().getHeader(CONTENT_TYPE);
    if (type == null || !CHARSET.matcher(type).find()) {
      return Optional.empty();
    }
    Headers respelled =
        action ->
            head.forEach(
                (name, value) ->
                    action.accept(
                        name, name.equalsIgnoreCase(CONTENT_TYPE) ? respell(value) : value));
    try {
      return Optional.of(
          authenticator.read(head.method(), head.target(), respelled).orElseThrow().verify(key));
    } catch (SignatureMismatchException stillWrong) {
      return Optional.empty();
    }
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
