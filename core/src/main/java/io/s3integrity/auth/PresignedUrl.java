package io.s3integrity.auth;

import io.s3integrity.chunked.PayloadMode;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.internal.Numbers;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.HeaderNames;
import io.s3integrity.internal.signing.SigningTime;
import java.util.List;
import java.util.Optional;

/** Reads a signature from the query. */
final class PresignedUrl {
  static final String ALGORITHM = "X-Amz-Algorithm";
  static final String CREDENTIAL = "X-Amz-Credential";
  static final String SIGNATURE = "X-Amz-Signature";

  private PresignedUrl() {}

  static SignatureClaim read(CanonicalTarget target, HeaderIndex headers, TimeRules times)
      throws IntegrityException {
    SigningAlgorithm algorithm =
        SigningAlgorithm.labelled(required(target, ALGORITHM))
            .orElseThrow(
                () ->
                    malformed(
                        ALGORITHM + " only supports AWS4-HMAC-SHA256 and AWS4-ECDSA-P256-SHA256."));
    var claim =
        new SignatureClaim(
            SignaturePlacement.PRESIGNED,
            algorithm,
            SigningTime.fromTimestamp(required(target, "X-Amz-Date"))
                .orElseThrow(() -> malformed("X-Amz-Date must be in the form 20130524T000000Z.")),
            required(target, CREDENTIAL),
            required(target, "X-Amz-SignedHeaders"),
            required(target, SIGNATURE),
            headers.get(HeaderNames.CONTENT_SHA256).or(PayloadMode.UNSIGNED::literal).orElseThrow(),
            optional(target, "X-Amz-Region-Set"));
    long seconds = Numbers.parse(required(target, "X-Amz-Expires")).orElse(Long.MAX_VALUE);
    if (seconds > TimeRules.MAX_LIFETIME.toSeconds()) {
      throw malformed("X-Amz-Expires must be a whole number of seconds from 0 to 604800.");
    }
    times.checkLifetime(claim.time(), seconds);
    return claim;
  }

  private static String required(CanonicalTarget target, String name)
      throws InvalidHeaderException {
    return optional(target, name).orElseThrow(() -> malformed(name + " is missing."));
  }

  private static Optional<String> optional(CanonicalTarget target, String name)
      throws InvalidHeaderException {
    List<String> values = target.values(name::equals);
    if (values.size() > 1) {
      throw malformed(name + " is repeated.");
    }
    return values.stream().filter(value -> !value.isEmpty()).findFirst();
  }

  private static InvalidHeaderException malformed(String why) {
    return SignaturePlacement.PRESIGNED.malformed(why);
  }
}
