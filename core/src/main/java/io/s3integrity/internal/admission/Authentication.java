package io.s3integrity.internal.admission;

import static java.util.Objects.requireNonNull;

import io.s3integrity.auth.Credential;
import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.PendingSignature;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.error.IntegrityException;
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
    try {
      Optional<PendingSignature> pending =
          authenticator.read(head.method(), head.target(), head.index()::forEach);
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
