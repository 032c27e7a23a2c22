package io.s3integrity.testkit.internal.wire;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** Sends requests. After a stall it sends no more until the server is seen to answer again. */
public final class Client {
  /** Is told of each request, and then of its answer if it gets one. */
  public interface Observer {
    Observer NONE = new Observer() {};

    default void sending(Request request) {}

    default void received(ServerResponse answer) {}

    /** Says what is unusual in the way that the requests before are sent. */
    default void remark(String text) {}
  }

  public interface Sending<T> {
    T run() throws NoAnswerException;
  }

  private static final Duration PAUSE_AFTER_RESET = Duration.ofMillis(50);
  private static final Duration MAX_WAIT_AFTER_STALL = Duration.ofSeconds(3);
  private static final Duration TIME_TO_ACT = Duration.ofMillis(25);
  private static final Duration MAX_WAIT_AFTER_CUT = Duration.ofSeconds(1);
  private static final Duration MAX_WAIT_FOR_RIVAL = Duration.ofSeconds(2);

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

  public ServerResponse send(Request request) throws NoAnswerException {
    return unlessStalled(
        () -> {
          observer.sending(request);
          return observed(sendWithRetries(request.closing()));
        });
  }

  /** Ends the connection in the middle of the body. A server need not answer that. */
  public Optional<ServerResponse> sendHalf(Request request) throws NoAnswerException {
    int missing = request.body().length / 2;
    BodyPace pace =
        BodyPace.holdingBack(
            missing,
            connection -> {
              Thread.sleep(TIME_TO_ACT.toMillis());
              // The other direction stays open for a while, which shows when the server is done.
              connection.shutdownOutput();
              Thread.sleep(MAX_WAIT_AFTER_CUT.toMillis());
              connection.close();
              return false;
            });
    return unlessStalled(
        () -> {
          observer.sending(request);
          observer.remark("the connection ends " + missing + " bytes before the body does");
          try {
            return Optional.of(
                observed(
                    new SocketExchange(
                            server, request.closing(), timeout.plus(MAX_WAIT_AFTER_CUT), pace)
                        .run()));
          } catch (NoAnswerException e) {
            if (e.kind == NoAnswerException.Kind.UNREACHABLE) {
              throw e;
            }
            sleep(TIME_TO_ACT);
            return Optional.empty();
          }
        });
  }

  /**
   * Sends requests side by side, and holds the last byte of each back until the server has had the
   * time to look at all their heads. So the race does not depend on luck.
   */
  public List<ServerResponse> race(List<Request> requests) throws NoAnswerException {
    var waiting = new CountDownLatch(requests.size());
    BodyPace pace =
        BodyPace.holdingBack(
            1,
            connection -> {
              waiting.countDown();
              // A server may read nothing of one request until it has answered the other.
              if (waiting.await(MAX_WAIT_FOR_RIVAL.toMillis(), MILLISECONDS)) {
                Thread.sleep(2 * TIME_TO_ACT.toMillis());
              }
              return true;
            });
    List<SocketExchange> exchanges =
        requests.stream()
            .map(
                each ->
                    new SocketExchange(
                        server, each.closing(), timeout.plus(MAX_WAIT_FOR_RIVAL), pace))
            .toList();
    try {
      return unlessStalled(
          () -> {
            requests.forEach(observer::sending);
            observer.remark("these are sent side by side, and their last bytes at the same time");
            List<Future<ServerResponse>> started =
                exchanges.stream().map(SocketExchange::start).toList();
            List<Optional<ServerResponse>> verdicts = new ArrayList<>();
            for (int i = 0; i < requests.size(); i++) {
              verdicts.add(verdictOf(exchanges.get(i), started.get(i)));
            }
            List<ServerResponse> answers = new ArrayList<>();
            for (int i = 0; i < requests.size(); i++) {
              Optional<ServerResponse> verdict = verdicts.get(i);
              answers.add(
                  observed(
                      verdict.isPresent()
                          ? verdict.get()
                          : sendWithRetries(requests.get(i).closing())));
            }
            return answers;
          });
    } finally {
      exchanges.forEach(SocketExchange::close);
    }
  }

  /** It is absent if the request has to be sent again, once the race is over. */
  private static Optional<ServerResponse> verdictOf(
      SocketExchange exchange, Future<ServerResponse> started) throws NoAnswerException {
    try {
      return Optional.of(exchange.finish(started)).filter(answer -> !answer.asksToSlowDown());
    } catch (NoAnswerException e) {
      if (e.kind != NoAnswerException.Kind.RESET) {
        throw e;
      }
      return Optional.empty();
    }
  }

  private <T> T unlessStalled(Sending<T> step) throws NoAnswerException {
    NoAnswerException earlier = stall;
    if (earlier != null) {
      throw earlier;
    }
    try {
      return step.run();
    } catch (NoAnswerException e) {
      if (e.isStall()) {
        stall(e);
      }
      throw e;
    }
  }

  private ServerResponse observed(ServerResponse answer) {
    observer.received(answer);
    return answer;
  }

  void stall(NoAnswerException why) {
    stall = why;
  }

  public boolean isStalled() {
    return stall != null;
  }

  /** Tells whether requests can be sent. After a stall, this request finds that out. */
  boolean recovers(Request get) {
    if (isStalled()) {
      Duration brief = Collections.min(List.of(timeout, MAX_WAIT_AFTER_STALL));
      try {
        new SocketExchange(server, get.closing(), brief, BodyPace.AT_ONCE).run();
        stall = null;
      } catch (NoAnswerException e) {
        return false;
      }
    }
    return true;
  }

  private ServerResponse sendWithRetries(Request request) throws NoAnswerException {
    ServerResponse answer = sendAgainIfReset(request);
    for (Duration wait : BACK_OFF) {
      if (answer.asksToSlowDown()) {
        sleep(wait);
        answer = sendAgainIfReset(request);
      }
    }
    return answer;
  }

  /** TLS, and some systems, drop an answer that has arrived when a reset follows it. */
  private ServerResponse sendAgainIfReset(Request request) throws NoAnswerException {
    try {
      return new SocketExchange(server, request, timeout, BodyPace.AT_ONCE).run();
    } catch (NoAnswerException e) {
      if (e.kind != NoAnswerException.Kind.RESET || !request.isRepeatable()) {
        throw e;
      }
      return new SocketExchange(server, request, timeout, BodyPace.pausing(PAUSE_AFTER_RESET))
          .run();
    }
  }

  public static void sleep(Duration time) {
    try {
      Thread.sleep(time.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("Interrupted");
    }
  }
}
