package io.s3integrity.internal.signing;

import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.error.S3Error;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.HeaderNames;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Refusals of a signed request, and the values that none of them may show. */
public final class SigningErrors {
  public static final String HIDDEN = "(hidden)";

  private static final Set<String> SECRETS =
      Set.of(
          HeaderNames.AUTHORIZATION,
          HeaderNames.SECURITY_TOKEN,
          "cookie",
          "proxy-authorization",
          "x-amz-s3session-token",
          "x-amz-server-side-encryption-customer-key",
          "x-amz-copy-source-server-side-encryption-customer-key");

  private SigningErrors() {}

  /** Tells whether a header or query parameter holds what must stay out of logs and errors. */
  public static boolean isSecret(String name) {
    return SECRETS.contains(name.toLowerCase(Locale.ROOT));
  }

  /** Leaves the header's value out: in a log, its signature would let the request be replayed. */
  public static InvalidHeaderException ofAuthorization(S3Error error) {
    return new InvalidHeaderException(error, HeaderNames.AUTHORIZATION, HIDDEN);
  }

  public static InvalidHeaderException notSigned(List<String> names, HeaderIndex headers) {
    S3Error error =
        S3Error.of(
                403,
                "AccessDenied",
                "There were headers present in the request which were not signed")
            .with("HeadersNotSigned", String.join(", ", names));
    String first = names.get(0);
    return isSecret(first)
        ? new InvalidHeaderException(error, first, HIDDEN)
        : headers.refuse(first, error);
  }
}
