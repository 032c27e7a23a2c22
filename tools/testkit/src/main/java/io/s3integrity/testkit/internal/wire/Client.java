package io.s3integrity.testkit.internal.wire;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** Sends requests. After a stall it sends no more until the server is seen to answer again. */
public final class Client {
  /** Is told of each request, and then of its answer if it gets one. */
  public interface Observer {
    Observer NONE = new Observer() {};

    default void sending(Request request) {}

    default void received(Answer answer) {}
  }

  private static final Duration PAUSE_AFTER_RESET = Duration.ofMillis(50);
  private static final Duration MAX_WAIT_AFTER_STALL = Duration.ofSeconds(3);
  private static final List<Duration> BACK_OFF =
      List.of(Duration.ofMillis(200), Duration.ofSeconds(1), Duration.ofSeconds(3));

  public final Server server;
  private final Duration timeout;
  private final Observer observer;
  private volatile @Nullable NoAnswerException stall;

  public Client(Server server, Duration timeout, Observer observer) {
    this.server = server;
    this.timeout = timeout;
    this.observer = observer;
  }

  public Answer send(Request request) throws NoAnswerException {
    NoAnswerException earlier = stall;
    if (earlier != null) {
      throw earlier;
    }
    observer.sending(request);
    try {
      Answer answer = sendWithRetries(request.closing());
      observer.received(answer);
      return answer;
    } catch (NoAnswerException e) {
      if (e.isStall()) {
        stall(e);
      }
      throw e;
    }
  }

  void stall(NoAnswerException why) {
    stall = why;
  }

  public boolean isStalled() {
    return stall != null;
  }

  /** Tells whether requests can be sent. After a stall, a GET of this target finds that out. */
  boolean recovers(String target) {
    if (isStalled()) {
      Duration brief = Collections.min(List.of(timeout, MAX_WAIT_AFTER_STALL));
      try {
        Request get = RequestWriter.plain(server, "GET", target, Map.of(), new byte[0]);
        new Exchange(server, get.closing(), brief, Duration.ZERO).run();
        stall = null;
      } catch (NoAnswerException e) {
        return false;
      }
    }
    return true;
  }

  private Answer sendWithRetries(Request request) throws NoAnswerException {
    Answer answer = sendAgainIfReset(request);
    for (Duration wait : BACK_OFF) {
      if (answer.asksToSlowDown()) {
        sleep(wait);
        answer = sendAgainIfReset(request);
      }
    }
    return answer;
  }

  /** TLS, and some systems, drop an answer that has arrived when a reset follows it. */
  private Answer sendAgainIfReset(Request request) throws NoAnswerException {
    try {
      return new Exchange(server, request, timeout, Duration.ZERO).run();
    } catch (NoAnswerException e) {
      if (e.kind != NoAnswerException.Kind.RESET || request.method().equals("POST")) {
        throw e;
      }
      return new Exchange(server, request, timeout, PAUSE_AFTER_RESET).run();
    }
  }

  private static void sleep(Duration time) {
    try {
      Thread.sleep(time.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("Interrupted");
    }
  }
}
