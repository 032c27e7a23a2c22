package io.s3integrity.auth;

import static io.s3integrity.internal.signing.SigningErrors.HIDDEN;

import io.s3integrity.chunked.SignatureSeed;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.error.S3Error;
import io.s3integrity.error.SignatureMismatchException;
import io.s3integrity.internal.Numbers;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.HeaderNames;
import io.s3integrity.internal.header.S3Errors;
import io.s3integrity.internal.keys.SigV2;
import io.s3integrity.internal.signing.SigningTime;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** A signature in SigV2, in the header or the query. */
final class SigV2Proof implements SignatureProof {
  static final String ACCESS_KEY = "AWSAccessKeyId";
  static final String SIGNATURE = "Signature";

  private static final String EXPIRES = "Expires";

  /**
   * What a request says of its signature.
   *
   * @param time as it is signed, where it is empty if {@code x-amz-date} has it
   */
  record Claimed(SignaturePlacement placement, String accessKeyId, String signature, String time) {}

  private final Claimed claimed;
  private final SigV2Text text;
  private final Credential credential;

  SigV2Proof(Claimed claimed, SigV2Text text) {
    this.claimed = claimed;
    this.text = text;
    credential = new Credential(claimed.accessKeyId(), text.sessionToken(), SigV2.SCOPE);
  }

  static boolean isCredential(String parameter) {
    return parameter.equals(ACCESS_KEY) || parameter.equals(SIGNATURE) || parameter.equals(EXPIRES);
  }

  static Claimed readHeader(HeaderIndex headers, TimeRules times) throws InvalidHeaderException {
    String value = headers.get(HeaderNames.AUTHORIZATION).orElseThrow().substring("AWS ".length());
    // Some servers have a colon in an access key, and base64 has none.
    int colon = value.lastIndexOf(':');
    if (colon <= 0 || colon == value.length() - 1) {
      throw SignaturePlacement.SIGV2_HEADER.refuse(
          S3Errors.invalidArgument(
              "AWS authorization header is invalid.  Expected AwsAccessKeyId:signature",
              "Authorization",
              HIDDEN));
    }
    SigningTime time = SigningTime.of(headers, times.clock());
    if (time.instant().isBefore(Instant.EPOCH)) {
      throw SigningTime.unreadable(headers);
    }
    times.checkSkew(time);
    return new Claimed(
        SignaturePlacement.SIGV2_HEADER,
        value.substring(0, colon).strip(),
        value.substring(colon + 1),
        headers.has("x-amz-date") ? "" : time.sent());
  }

  static Claimed readUrl(CanonicalTarget target, TimeRules times) throws InvalidHeaderException {
    String accessKeyId = required(target, ACCESS_KEY);
    // Base64 has no blank, so one is a plus that was not escaped.
    String signature = required(target, SIGNATURE).replace(' ', '+');
    String expires = required(target, EXPIRES);
    times.checkEnd(
        Numbers.parse(expires)
            .orElseThrow(() -> denied("Expires must be a number of seconds since 1970.")));
    return new Claimed(SignaturePlacement.SIGV2_PRESIGNED, accessKeyId, signature, expires);
  }

  private static String required(CanonicalTarget target, String name)
      throws InvalidHeaderException {
    List<String> values = target.values(name::equals);
    if (values.size() > 1) {
      throw SignaturePlacement.SIGV2_PRESIGNED.malformed(name + " is repeated.");
    }
    if (values.isEmpty() || values.get(0).isEmpty()) {
      throw denied(
          "Query-string authentication requires the Signature, Expires and AWSAccessKeyId parameters");
    }
    return values.get(0);
  }

  private static InvalidHeaderException denied(String message) {
    return SignaturePlacement.SIGV2_PRESIGNED.refuse(S3Error.of(403, "AccessDenied", message));
  }

  @Override
  public Credential credential() {
    return credential;
  }

  @Override
  public SignaturePlacement placement() {
    return claimed.placement();
  }

  @Override
  public boolean isServedBy(SigningKey key) {
    return SignatureProof.isSecret(key);
  }

  @Override
  public SignatureSeed check(SigningKey key) throws IntegrityException {
    var seed =
        new SignatureSeed(
            key, claimed.accessKeyId(), claimed.time(), SigV2.SCOPE, claimed.signature());
    Optional<String> fault =
        text.spellings(claimed.time()).stream().noneMatch(seed::signs)
            ? Optional.of("the request's signature is wrong")
            : text.unsignedContentType();
    if (fault.isPresent()) {
      throw SignatureMismatchException.ofRequest(
          fault.get(),
          claimed.accessKeyId(),
          text.withoutSecrets(claimed.time()),
          claimed.signature());
    }
    return seed;
  }
}
