package io.s3integrity.internal.admission;

import static java.util.Objects.requireNonNull;

import io.s3integrity.auth.Credential;
import io.s3integrity.auth.VerifiedSignature;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.Headers;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.internal.Text;
import io.s3integrity.internal.header.HeaderIndex;
import java.util.Optional;

/** A request's head as it was sent, indexed once, with its signature if that has been verified. */
public record SentHead(
    String method, String target, HeaderIndex index, Optional<VerifiedSignature> signature) {
  public static SentHead of(String method, String target, Headers headers) {
    return new SentHead(
        requireNonNull(method),
        requireNonNull(target),
        HeaderIndex.of(headers::forEach),
        Optional.empty());
  }

  SentHead signedWith(VerifiedSignature verified) {
    return new SentHead(method, target, index, Optional.of(verified));
  }

  /** Returns the head that a host has made of this one, which has the same signer. */
  public SentHead changedTo(String newMethod, String newTarget, Headers headers) {
    return new SentHead(newMethod, newTarget, HeaderIndex.of(headers::forEach), signature);
  }

  public Optional<Credential> signer() {
    return signature.map(VerifiedSignature::credential);
  }

  /** Returns the headers as S3 reads them, with those that a presigner moved to the query. */
  public HeaderIndex asRead() throws IntegrityException {
    return HeaderIndex.of(Headers.ofRequest(target, index::forEach)::forEach);
  }

  /** Returns the policy under which the key that signed the head checks its chunks too. */
  public UploadPolicy seed(UploadPolicy policy) {
    return signature.isPresent() ? policy.withSeed(signature.get().seed()) : policy;
  }

  /**
   * Checks the head for a host that has a policy, and does its own routing.
   *
   * @return empty if the host takes its requests as sent, and this one is not ours to judge
   */
  public Optional<UploadRequest> parse(UploadPolicy policy, boolean asSent)
      throws IntegrityException {
    return asSent
        ? UploadRequest.parseAsSent(method, target, index::forEach, seed(policy))
        : Optional.of(UploadRequest.parse(method, target, asRead()::forEach, seed(policy)));
  }

  /** Leaves out the target, whose query can hold credentials. */
  @Override
  public String toString() {
    return "SentHead[" + Text.quote(method) + "]";
  }
}
