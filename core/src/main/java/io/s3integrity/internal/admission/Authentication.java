package io.s3integrity.internal.admission;

import static java.util.Objects.requireNonNull;

import io.s3integrity.auth.Credential;
import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.PendingSignature;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.internal.form.FormErrors;
import io.s3integrity.internal.form.FormFields;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;

/** How a host has its requests authenticated. */
public record Authentication(
    RequestAuthenticator authenticator,
    Function<Credential, ? extends CompletionStage<Optional<SigningKey>>> keys) {
  public Authentication {
    requireNonNull(authenticator);
    requireNonNull(keys);
  }

  public static Authentication of(RequestAuthenticator authenticator, KeyLookup keys) {
    requireNonNull(keys);
    return new Authentication(
        authenticator,
        credential -> {
          try {
            return CompletableFuture.completedFuture(keys.find(credential));
          } catch (IntegrityException e) {
            return CompletableFuture.failedFuture(e);
          }
        });
  }

  /** Gives the head with its signer. Whatever goes wrong is in the future, and none is thrown. */
  public CompletableFuture<SentHead> verify(SentHead head) {
    return verify(head, authenticator -> read(authenticator, head));
  }

  /** Does so for a request whose host names its bucket. */
  public CompletableFuture<SentHead> verifyVirtualHosted(SentHead head, String bucket) {
    return verify(
        head,
        authenticator ->
            authenticator.read(head.method(), head.target(), head.index()::forEach, bucket));
  }

  /** Does so for a form, which has to have its credentials in its fields alone. */
  public CompletableFuture<SentHead> verifyForm(SentHead head, String bucket, FormFields fields) {
    return verify(
        head,
        authenticator -> {
          if (hasCredentials(head)) {
            throw FormErrors.invalid(
                "A form has its credentials in its fields, and none in a header or the query.",
                "Authorization",
                "");
          }
          return authenticator.readForm(bucket, fields.asMap()::forEach);
        });
  }

  /** Tells whether a head is anything but plainly anonymous. */
  public boolean hasCredentials(SentHead head) {
    try {
      return read(authenticator.withAnonymousAllowed(), head).isPresent();
    } catch (IntegrityException faulty) {
      return true;
    }
  }

  private static Optional<PendingSignature> read(RequestAuthenticator authenticator, SentHead head)
      throws IntegrityException {
    return authenticator.read(head.method(), head.target(), head.index()::forEach);
  }

  private CompletableFuture<SentHead> verify(
      SentHead head, Stages.Step<RequestAuthenticator, Optional<PendingSignature>> reading) {
    try {
      Optional<PendingSignature> pending = reading.apply(authenticator);
      return pending.isEmpty()
          ? CompletableFuture.completedFuture(head)
          : Stages.then(
              keys.apply(pending.get().credential()),
              key -> head.signedWith(pending.get().verify(key)));
    } catch (Throwable e) {
      return CompletableFuture.failedFuture(e);
    }
  }
}
