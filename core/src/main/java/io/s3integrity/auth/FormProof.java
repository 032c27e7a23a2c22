package io.s3integrity.auth;

import io.s3integrity.chunked.SignatureSeed;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.error.SignatureMismatchException;
import io.s3integrity.internal.form.FormErrors;
import io.s3integrity.internal.form.FormFields;
import io.s3integrity.internal.form.PostPolicy;
import io.s3integrity.internal.header.HeaderNames;
import io.s3integrity.internal.keys.SigV2;
import io.s3integrity.internal.signing.CredentialText;
import io.s3integrity.internal.signing.SigningTime;
import java.time.Instant;
import java.util.Optional;
import java.util.stream.Stream;

/** A form's signature. It covers only the policy, so that is applied with it. */
final class FormProof implements SignatureProof {
  static final String SIGNATURE = "X-Amz-Signature";

  private static final String ALGORITHM = "X-Amz-Algorithm";
  private static final String CREDENTIAL = "X-Amz-Credential";
  private static final String DATE = "X-Amz-Date";

  private final SignaturePlacement placement;
  private final String bucket;
  private final FormFields fields;
  private final TimeRules times;
  private final Credential credential;
  private final String signature;
  private final String policy;

  /** Absent in SigV2. */
  private final Optional<SigningTime> signed;

  FormProof(
      SignaturePlacement placement,
      String bucket,
      FormFields fields,
      TimeRules times,
      ScopeRules scopes)
      throws InvalidHeaderException {
    this.placement = placement;
    this.bucket = bucket;
    this.fields = fields;
    this.times = times;
    Optional<String> token = fields.get(HeaderNames.SECURITY_TOKEN).filter(text -> !text.isEmpty());
    if (placement == SignaturePlacement.SIGV2_FORM) {
      signed = Optional.empty();
      credential = new Credential(fields.require(SigV2Proof.ACCESS_KEY), token, SigV2.SCOPE);
      signature = fields.require(SigV2Proof.SIGNATURE);
    } else {
      requireSigV4(fields.require(ALGORITHM));
      SigningTime time = time(fields.require(DATE));
      CredentialText text = credential(fields.require(CREDENTIAL), time, scopes);
      signed = Optional.of(time);
      credential = new Credential(text.accessKeyId(), token, text.scope());
      signature = fields.require(SIGNATURE);
    }
    policy = fields.require(FormFields.POLICY);
  }

  /** Returns empty only if the fields show no sign of credentials. */
  static Optional<SignaturePlacement> placementIn(FormFields fields, boolean allowsSigV2)
      throws InvalidHeaderException {
    boolean isSigV4 = Stream.of(ALGORITHM, CREDENTIAL, SIGNATURE).anyMatch(fields::has);
    if (fields.has(SigV2Proof.ACCESS_KEY) || fields.has(SigV2Proof.SIGNATURE)) {
      if (isSigV4) {
        throw SignaturePlacement.FORM.refuse(
            SignaturePlacement.twoMechanisms(SigV2Proof.SIGNATURE));
      }
      SignaturePlacement.SIGV2_FORM.requireAllowed(allowsSigV2);
      return Optional.of(SignaturePlacement.SIGV2_FORM);
    }
    return isSigV4 || fields.has(FormFields.POLICY) || fields.has(DATE)
        ? Optional.of(SignaturePlacement.FORM)
        : Optional.empty();
  }

  private static void requireSigV4(String label) throws InvalidHeaderException {
    if (!label.equals(SigningAlgorithm.SIGV4.label)) {
      throw FormErrors.invalid(ALGORITHM + " only supports AWS4-HMAC-SHA256.", ALGORITHM, label);
    }
  }

  private static SigningTime time(String text) throws InvalidHeaderException {
    return SigningTime.fromTimestamp(text)
        .orElseThrow(
            () -> FormErrors.invalid(DATE + " must be in the form 20130524T000000Z.", DATE, text));
  }

  private static CredentialText credential(String text, SigningTime time, ScopeRules scopes)
      throws InvalidHeaderException {
    try {
      return scopes.readCredential(text, SignaturePlacement.FORM, SigningAlgorithm.SIGV4, time);
    } catch (InvalidHeaderException e) {
      throw new InvalidHeaderException(
          e.error().with("ArgumentName", CREDENTIAL).with("ArgumentValue", text), CREDENTIAL, text);
    }
  }

  @Override
  public Credential credential() {
    return credential;
  }

  @Override
  public SignaturePlacement placement() {
    return placement;
  }

  @Override
  public boolean isServedBy(SigningKey key) {
    return placement == SignaturePlacement.FORM
        ? SigningAlgorithm.SIGV4.isServedBy(key)
        : SignatureProof.isSecret(key);
  }

  @Override
  public SignatureSeed check(SigningKey key) throws IntegrityException {
    String time = signed.map(SigningTime::timestamp).orElse(SigV2.SCOPE);
    var seed =
        new SignatureSeed(key, credential.accessKeyId(), time, credential.scope(), signature);
    if (!seed.signs(policy)) {
      throw SignatureMismatchException.ofRequest(
          "the form's signature is wrong", credential.accessKeyId(), policy, signature);
    }
    PostPolicy allowed = PostPolicy.parse(policy);
    Optional<Instant> now = times.now();
    if (now.isPresent()) {
      allowed.checkTime(now.get(), signed.map(at -> at.instant().plus(TimeRules.MAX_LIFETIME)));
    }
    allowed.checkFields(bucket, fields);
    return seed;
  }
}
