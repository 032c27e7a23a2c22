package io.s3integrity.auth;

import static io.s3integrity.internal.signing.SigningErrors.HIDDEN;

import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.HeaderNames;
import io.s3integrity.internal.header.S3Errors;
import io.s3integrity.internal.signing.AuthorizationHeader;
import io.s3integrity.internal.signing.PayloadHash;
import io.s3integrity.internal.signing.SigningTime;
import java.util.Optional;

/** Reads a signature from the {@code Authorization} header. */
final class HeaderSignature {
  static final String REGION_SET = "x-amz-region-set";

  private HeaderSignature() {}

  static SignatureClaim read(HeaderIndex headers, TimeRules times) throws InvalidHeaderException {
    String value = headers.get(HeaderNames.AUTHORIZATION).orElseThrow();
    SigningAlgorithm algorithm = algorithm(value);
    String payloadHash =
        headers.get(HeaderNames.CONTENT_SHA256).orElseThrow(() -> PayloadHash.missing(headers));
    PayloadHash.requireValid(headers, payloadHash);
    SigningTime time = SigningTime.of(headers, times.clock());
    times.checkSkew(time);
    var parts = new AuthorizationHeader(value);
    parts.requireNoSurplus();
    return new SignatureClaim(
        SignaturePlacement.HEADER,
        algorithm,
        time,
        parts.credential(),
        parts.signedHeaders(),
        parts.signature(),
        payloadHash,
        headers.has(REGION_SET)
            ? Optional.of(String.join(",", headers.lines(REGION_SET)))
            : Optional.empty());
  }

  private static SigningAlgorithm algorithm(String value) throws InvalidHeaderException {
    int space = value.indexOf(' ');
    if (space < 0) {
      throw invalid("Authorization header is invalid -- one and only one ' ' (space) required");
    }
    return SigningAlgorithm.labelled(value.substring(0, space))
        .orElseThrow(() -> invalid("Unsupported Authorization Type"));
  }

  /** S3 repeats the value, which under another scheme is a token or a password. */
  private static InvalidHeaderException invalid(String message) {
    return SignaturePlacement.HEADER.refuse(
        S3Errors.invalidArgument(message, "Authorization", HIDDEN));
  }
}
