package io.s3integrity.internal.admission;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.internal.io.Failures;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;

/** Steps that wait for a host's lookup, and that can refuse a request. */
public final class Stages {
  /** A step that may refuse. */
  @FunctionalInterface
  public interface Step<T, R> {
    R apply(T value) throws IOException;
  }

  private Stages() {}

  /** Takes any stage, since a host's need not convert to a {@link CompletableFuture}. */
  public static <T, R> CompletableFuture<R> then(CompletionStage<T> stage, Step<T, R> step) {
    var next = new CompletableFuture<R>();
    var unused =
        stage.handle(
            (value, failure) -> {
              try {
                return failure == null
                    ? next.complete(step.apply(value))
                    : next.completeExceptionally(failure);
              } catch (Throwable e) {
                return next.completeExceptionally(e);
              }
            });
    return next;
  }

  /** Waits for the result. A refusal is thrown as it is, also where a host had to wrap it. */
  public static <T> T await(CompletableFuture<T> future) throws IntegrityException {
    try {
      return future.join();
    } catch (CompletionException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      Optional<IntegrityException> refusal = IntegrityException.find(cause);
      if (refusal.isPresent()) {
        throw refusal.get();
      }
      throw new UncheckedIOException(Failures.rethrow(cause));
    }
  }
}
