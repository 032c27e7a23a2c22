package io.s3integrity.http;

import io.s3integrity.chunked.PayloadMode;
import io.s3integrity.chunked.SignatureSeed;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.error.S3Error;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.HeaderNames;
import io.s3integrity.internal.signing.AuthorizationHeader;
import io.s3integrity.internal.signing.CredentialText;
import io.s3integrity.internal.signing.SigningErrors;
import io.s3integrity.internal.signing.SigningTime;
import java.time.Clock;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Finds the request signature that chunk signatures chain from, and the key to check them with. */
final class SeedRules {
  private static final Predicate<String> IS_PADDED_HEX =
      Pattern.compile("[0-9a-fA-F*]+").asMatchPredicate();

  private SeedRules() {}

  static SignatureSeed find(HeaderIndex headers, PayloadMode mode, UploadPolicy policy)
      throws InvalidHeaderException {
    Optional<SignatureSeed> given = policy.seed();
    SignatureSeed seed = given.isPresent() ? given.get() : unverified(headers, policy);
    if (!seed.key().serves(mode)) {
      throw noKey(seed.accessKeyId());
    }
    return seed;
  }

  private static SignatureSeed unverified(HeaderIndex headers, UploadPolicy policy)
      throws InvalidHeaderException {
    var parts = new AuthorizationHeader(headers.get(HeaderNames.AUTHORIZATION).orElseThrow());
    CredentialText credential =
        CredentialText.parse(parts.credential()).orElseThrow(() -> malformed("Credential"));
    String signature = parts.signature();
    if (!IS_PADDED_HEX.test(signature)) {
      throw malformed("Signature");
    }
    String timestamp = SigningTime.of(headers, Clock.systemUTC()).timestamp();
    String accessKeyId = credential.accessKeyId();
    SigningKey key = policy.key(accessKeyId).orElseThrow(() -> noKey(accessKeyId));
    return new SignatureSeed(key, accessKeyId, timestamp, credential.scope(), signature);
  }

  private static InvalidHeaderException malformed(String component) {
    return SigningErrors.ofAuthorization(
        AuthorizationHeader.malformedError("the " + component + " is mal-formed."));
  }

  private static InvalidHeaderException noKey(String accessKeyId) {
    return SigningErrors.ofAuthorization(
        S3Error.of(
                403,
                "InvalidAccessKeyId",
                "The server has no key to check the chunk signatures of this access key with.")
            .with("AWSAccessKeyId", accessKeyId));
  }
}
