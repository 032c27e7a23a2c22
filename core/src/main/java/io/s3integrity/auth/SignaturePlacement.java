package io.s3integrity.auth;

import static io.s3integrity.internal.header.HeaderNames.AUTHORIZATION;
import static io.s3integrity.internal.signing.SigningErrors.HIDDEN;

import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.error.S3Error;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.S3Errors;
import io.s3integrity.internal.signing.AuthorizationHeader;
import java.util.Optional;

/** Where a request carries its signature, and in which version. */
enum SignaturePlacement {
  HEADER(AUTHORIZATION),
  PRESIGNED(PresignedUrl.SIGNATURE),
  FORM(FormProof.SIGNATURE),
  SIGV2_HEADER(AUTHORIZATION),
  SIGV2_PRESIGNED(SigV2Proof.SIGNATURE),
  SIGV2_FORM("signature");

  /** The header, parameter or field that has the signature. */
  private final String carrier;

  SignaturePlacement(String carrier) {
    this.carrier = carrier;
  }

  /** Returns empty only if the request's head shows no sign of credentials. */
  static Optional<SignaturePlacement> of(
      CanonicalTarget target, HeaderIndex headers, boolean allowsSigV2)
      throws InvalidHeaderException {
    Optional<String> authorization = headers.get(AUTHORIZATION);
    boolean presigned =
        target.has(PresignedUrl.ALGORITHM)
            || target.has(PresignedUrl.CREDENTIAL)
            || target.has(PresignedUrl.SIGNATURE);
    boolean presignedV2 = target.has(SigV2Proof.SIGNATURE);
    if (authorization.isPresent() && (presigned || presignedV2)) {
      throw HEADER.refuse(twoMechanisms("Authorization"));
    }
    if (presignedV2) {
      SIGV2_PRESIGNED.requireAllowed(allowsSigV2);
      if (presigned) {
        throw SIGV2_PRESIGNED.refuse(twoMechanisms(SigV2Proof.SIGNATURE));
      }
      return Optional.of(SIGV2_PRESIGNED);
    }
    if (headers.lines(AUTHORIZATION).size() > 1) {
      throw HEADER.malformed("it is repeated.");
    }
    if (authorization.filter(value -> value.startsWith("AWS ")).isPresent()) {
      SIGV2_HEADER.requireAllowed(allowsSigV2);
      return Optional.of(SIGV2_HEADER);
    }
    if (presigned || authorization.isPresent()) {
      return Optional.of(presigned ? PRESIGNED : HEADER);
    }
    return allowsSigV2 && target.has(SigV2Proof.ACCESS_KEY)
        ? Optional.of(SIGV2_PRESIGNED)
        : Optional.empty();
  }

  void requireAllowed(boolean allowsSigV2) throws InvalidHeaderException {
    if (!allowsSigV2) {
      throw refuse(
          S3Errors.invalidRequest(
              "The authorization mechanism you have provided is not supported. Please use AWS4-HMAC-SHA256."));
    }
  }

  InvalidHeaderException malformed(String why) {
    return refuse(malformedError(why));
  }

  S3Error malformedError(String why) {
    return switch (this) {
      case HEADER, SIGV2_HEADER -> AuthorizationHeader.malformedError(why);
      case PRESIGNED, SIGV2_PRESIGNED ->
          S3Error.of(
              400,
              "AuthorizationQueryParametersError",
              "The authorization parameters are malformed; " + why);
      case FORM, SIGV2_FORM ->
          S3Error.of(400, "InvalidArgument", "The authorization fields are malformed; " + why);
    };
  }

  /** Leaves the signature out: in a log, it would let the request be replayed. */
  InvalidHeaderException refuse(S3Error error) {
    return new InvalidHeaderException(error, carrier, HIDDEN);
  }

  static S3Error twoMechanisms(String argument) {
    return S3Errors.invalidArgument(
        "Only one auth mechanism allowed; only the X-Amz-Algorithm query parameter, Signature query string parameter or the Authorization header should be specified",
        argument,
        HIDDEN);
  }
}
