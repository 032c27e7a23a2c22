package io.s3integrity.auth;

import static io.s3integrity.internal.header.HeaderNames.AUTHORIZATION;
import static io.s3integrity.internal.signing.SigningErrors.HIDDEN;

import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.error.S3Error;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.S3Errors;
import io.s3integrity.internal.signing.AuthorizationHeader;
import io.s3integrity.internal.signing.SigningErrors;
import java.util.Optional;

/** Where a request carries its signature. */
enum Form {
  HEADER,
  PRESIGNED;

  /** Returns empty only if the request shows no sign of credentials. */
  static Optional<Form> of(CanonicalTarget target, HeaderIndex headers)
      throws InvalidHeaderException {
    Optional<String> authorization = headers.get(AUTHORIZATION);
    boolean presigned =
        target.has(PresignedUrl.ALGORITHM)
            || target.has(PresignedUrl.CREDENTIAL)
            || target.has(PresignedUrl.SIGNATURE);
    boolean presignedV2 = target.has("Signature");
    if (authorization.isPresent() && (presigned || presignedV2)) {
      throw HEADER.refuse(
          S3Errors.invalidArgument(
              "Only one auth mechanism allowed; only the X-Amz-Algorithm query parameter, Signature query string parameter or the Authorization header should be specified",
              "Authorization",
              HIDDEN));
    }
    if (presignedV2) {
      throw new InvalidHeaderException(sigV2(), "Signature", HIDDEN);
    }
    if (headers.lines(AUTHORIZATION).size() > 1) {
      throw HEADER.malformed("it is repeated.");
    }
    if (authorization.filter(value -> value.startsWith("AWS ")).isPresent()) {
      throw HEADER.refuse(sigV2());
    }
    return presigned ? Optional.of(PRESIGNED) : authorization.map(value -> HEADER);
  }

  InvalidHeaderException malformed(String why) {
    return refuse(malformedError(why));
  }

  S3Error malformedError(String why) {
    return this == HEADER
        ? AuthorizationHeader.malformedError(why)
        : S3Error.of(
            400,
            "AuthorizationQueryParametersError",
            "The authorization parameters are malformed; " + why);
  }

  InvalidHeaderException refuse(S3Error error) {
    return this == HEADER
        ? SigningErrors.ofAuthorization(error)
        : new InvalidHeaderException(error, PresignedUrl.SIGNATURE, HIDDEN);
  }

  private static S3Error sigV2() {
    return S3Errors.invalidRequest(
        "The authorization mechanism you have provided is not supported. Please use AWS4-HMAC-SHA256.");
  }
}
