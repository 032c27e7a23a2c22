package io.s3integrity.netty;

import io.netty.channel.Channel;
import io.netty.util.concurrent.FastThreadLocal;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The end of a body on its way to the host, with its result if it has one. */
final class BodyEnd {
  /** A message that ends a body with a good verdict. */
  interface Carrier {
    BodyEnd end();
  }

  private record Passing(Channel channel, BodyEnd end, @Nullable Passing outer) {}

  /** By thread, since a handler on another one gets its messages at some other time. */
  private static final FastThreadLocal<@Nullable Passing> PASSING = new FastThreadLocal<>();

  private final @Nullable Object result;
  private final CompletableFuture<Boolean> delivered = new CompletableFuture<>();
  private volatile boolean seen;

  private BodyEnd(@Nullable Object result) {
    this.result = result;
  }

  static BodyEnd verified(Object result) {
    return new BodyEnd(result);
  }

  static BodyEnd unchecked() {
    return new BodyEnd(null);
  }

  /** Returns the end that this thread is passing on in a channel right now. */
  static Optional<BodyEnd> passing(Channel channel) {
    Passing each = PASSING.get();
    while (each != null && !each.channel().equals(channel)) {
      each = each.outer();
    }
    return Optional.ofNullable(each).map(Passing::end);
  }

  void during(Channel channel, Runnable passOn) {
    Passing outer = PASSING.get();
    PASSING.set(new Passing(channel, this, outer));
    try {
      passOn.run();
    } finally {
      PASSING.set(outer);
    }
  }

  <T> Optional<T> result(Class<T> type) {
    seen = true;
    markDelivered();
    return Optional.ofNullable(result).filter(type::isInstance).map(type::cast);
  }

  /** Tells whether the host has asked for the result, which an aggregator does not do for it. */
  boolean wasSeen() {
    return seen;
  }

  /** Notes, from any thread, a sign that no handler before the host holds this end any more. */
  void markDelivered() {
    if (!delivered.isDone()) {
      delivered.complete(true);
    }
  }

  boolean wasDelivered() {
    return delivered.isDone();
  }

  void whenDelivered(Runnable action) {
    var unused = delivered.thenRun(action);
  }
}
