package io.s3integrity.netty;

import io.netty.handler.codec.http.HttpRequest;
import io.s3integrity.auth.Credential;
import io.s3integrity.auth.PendingSignature;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.auth.VerifiedSignature;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.http.Headers;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;

/** How a host has its requests authenticated. */
record Authentication(
    RequestAuthenticator authenticator,
    Function<Credential, ? extends CompletionStage<Optional<SigningKey>>> keys) {

  /** The authentication of one head, from the moment that its key is asked for. */
  static final class Attempt {
    final HttpRequest head;
    final CompletableFuture<Optional<SigningKey>> key = new CompletableFuture<>();
    private Optional<PendingSignature> pending = Optional.empty();

    private Attempt(HttpRequest head) {
      this.head = head;
    }

    /** Returns empty for an anonymous request that is allowed. The key must have come. */
    Optional<VerifiedSignature> finish() throws Throwable {
      Optional<SigningKey> found;
      try {
        found = key.join();
      } catch (CompletionException e) {
        throw Objects.requireNonNullElse(e.getCause(), e);
      }
      return pending.isEmpty() ? Optional.empty() : Optional.of(pending.get().verify(found));
    }
  }

  /** Whatever goes wrong is kept for {@link Attempt#finish}. */
  Attempt begin(HttpRequest head) {
    var attempt = new Attempt(head);
    try {
      attempt.pending =
          authenticator.read(head.method().name(), head.uri(), Headers.of(head.headers()));
      if (attempt.pending.isEmpty()) {
        attempt.key.complete(Optional.empty());
      } else {
        var unused =
            keys.apply(attempt.pending.get().credential())
                .handle(
                    (key, failure) ->
                        failure == null
                            ? attempt.key.complete(key)
                            : attempt.key.completeExceptionally(failure));
      }
    } catch (Throwable e) {
      attempt.key.completeExceptionally(e);
    }
    return attempt;
  }
}
