package io.s3integrity.netty;

import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpStatusClass;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.LastHttpContent;
import java.util.ArrayDeque;
import java.util.Optional;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * The states of a server's connection, of its requests and of their responses, and every transition
 * between them. It does no I/O: others report what happened, and ask what follows from it.
 */
final class ConnectionStates {
  /** Up to here, skipping the rest of a refused body is cheaper than a new connection. */
  private static final long MAX_SKIPPED_BYTES = 64 * 1024;

  /** A request is skipped unless it is accepted. From then on it moves only downwards. */
  enum Request {
    /** Its body goes through a verifier to the host. */
    CHECKING,
    /** Its body goes to the host as it is. */
    PASSING,
    /** What is left of its body is dropped. */
    SKIPPING,
    /** All of it has arrived. */
    ENDED,
    /** Its end cannot be found, though the client may still be sending. */
    LOST
  }

  /** A response moves only downwards through these. */
  private enum Response {
    AWAITED,
    WRITING,
    WRITTEN,
    /** The socket has taken all of it. */
    FLUSHED,
    /** It has turned the connection into a tunnel or another protocol. */
    SWITCHED
  }

  /**
   * The connection as a whole.
   *
   * <pre>
   * OPEN ─► ENDING ─────────────────► CLOSING
   *   │       ▼                          ▲
   *   └──► DRAINING ─► LINGERING ────────┤
   *           └──────► STALLED ──────────┘
   * </pre>
   */
  enum Phase {
    /** Requests are taken. */
    OPEN,
    /** The last request is known. Only a switch of protocols leads back from here. */
    ENDING,
    /** Input is dropped, within limits, while the last response is still to go out. */
    DRAINING,
    /** The last response is out, and input is dropped so that the client can read it. */
    LINGERING,
    /** A limit was reached before the last response went out, so nothing more is read. */
    STALLED,
    CLOSING
  }

  /** One request and its response. */
  static final class Exchange {
    final HttpRequest head;

    /** Present where HTTP/2 streams share the channel, and so need not be answered in order. */
    final Optional<Integer> stream;

    private Request request = Request.SKIPPING;
    private Response response = Response.AWAITED;
    private boolean isUnchecked;
    private boolean awaitsContinue;
    private long bodyBytes;

    private Exchange(HttpRequest head, Optional<Integer> stream) {
      this.head = head;
      this.stream = stream;
      this.awaitsContinue = HttpUtil.is100ContinueExpected(head);
    }

    boolean awaitsContinue() {
      return awaitsContinue && response == Response.AWAITED;
    }

    boolean hasSwitched() {
      return response == Response.SWITCHED;
    }

    private boolean wantsKeepAlive() {
      return HttpUtil.isKeepAlive(head)
          && (isUnchecked || head.protocolVersion().isKeepAliveDefault());
    }

    /** Tells whether the next request can be found soon if the rest of this one is ignored. */
    private boolean canSkipBody() {
      if (request == Request.LOST) {
        return false;
      }
      if (request == Request.ENDED || head instanceof LastHttpContent) {
        return true;
      }
      try {
        long left = HttpUtil.getContentLength(head, 0L) - bodyBytes;
        // A client that was never told to continue may send its body or not.
        return !HttpUtil.isTransferEncodingChunked(head)
            && (left == 0 || (left <= MAX_SKIPPED_BYTES && !awaitsContinue));
      } catch (NumberFormatException e) {
        return false;
      }
    }
  }

  /** The requests whose responses have not begun, in order. */
  private final Queue<Exchange> unanswered = new ArrayDeque<>();

  private Phase phase = Phase.OPEN;
  private boolean inputEnded;

  /** The request that arrived last. */
  private @Nullable Exchange reading;

  private @Nullable Exchange answering;

  /** The request after whose response the connection closes. */
  private @Nullable Exchange last;

  // What the client does.

  /** Returns the request, unless it follows the connection's last one and is dropped. */
  Optional<Exchange> begin(HttpRequest head, Optional<Integer> stream) {
    var next = new Exchange(head, stream);
    reading = next;
    if (head.decoderResult().isFailure()) {
      next.request = Request.LOST;
    }
    // When the host closes, the decoder gives up on a head that it has begun. That is a failure.
    boolean isCutByHost = phase == Phase.ENDING && last == null && next.request == Request.LOST;
    if (phase != Phase.OPEN && !isCutByHost) {
      drain();
      return Optional.empty();
    }
    unanswered.add(next);
    return Optional.of(next);
  }

  /** Returns the state in which the content found its request. */
  Request receive(HttpContent content) {
    Request before = request();
    if (reading != null && isInRequest()) {
      reading.bodyBytes += content.content().readableBytes();
      if (content instanceof LastHttpContent) {
        reading.request = content.decoderResult().isSuccess() ? Request.ENDED : Request.LOST;
      }
    }
    return before;
  }

  /** The request that is being read will never get its last content. */
  void loseRequest() {
    if (reading != null && isInRequest()) {
      reading.request = Request.LOST;
    }
  }

  /** The client has closed its side. */
  void endInput() {
    inputEnded = true;
  }

  // What the handler decides.

  void accept(Exchange exchange, Request way) {
    if (isDraining() || phase == Phase.CLOSING) {
      return;
    }
    exchange.request = way;
    exchange.isUnchecked = way == Request.PASSING;
    if (!exchange.wantsKeepAlive()) {
      endAfter(exchange);
    }
  }

  void refuse(Exchange exchange, boolean endsConnection) {
    skip(exchange);
    if (endsConnection || !exchange.wantsKeepAlive() || !exchange.canSkipBody()) {
      endAfter(exchange);
      drain();
    }
  }

  void reachDrainLimit() {
    // A decoder that has given up reads on by itself, so only closing stops it.
    boolean canWait = phase != Phase.LINGERING && (inputEnded || request() != Request.LOST);
    if (isDraining()) {
      phase = canWait ? Phase.STALLED : Phase.CLOSING;
    }
  }

  /** The host is closing the channel, so a later request would get no answer. */
  void takeNoMoreRequests() {
    if (phase == Phase.OPEN) {
      phase = Phase.ENDING;
    }
  }

  void close() {
    phase = Phase.CLOSING;
    if (reading != null) {
      skip(reading);
    }
  }

  // What is written.

  /** Takes a response's head, and tells whether the connection closes after that response. */
  boolean respond(HttpResponse head) {
    Exchange exchange = addressee(head);
    if (exchange == null) {
      return false;
    }
    if (isInterim(head.status())) {
      exchange.awaitsContinue &= !head.status().equals(HttpResponseStatus.CONTINUE);
      return false;
    }
    unanswered.remove(exchange);
    if (switchesProtocols(exchange.head, head.status())) {
      exchange.response = Response.SWITCHED;
      if (exchange == last && phase == Phase.ENDING) {
        last = null;
        phase = Phase.OPEN;
      }
      return false;
    }
    exchange.response = Response.WRITING;
    answering = exchange;
    // A host that says yes before the end of the body still wants the rest of it.
    boolean rejectsBody = head.status().code() >= 300 && !exchange.isUnchecked;
    if (exchange != last
        && HttpUtil.isKeepAlive(head)
        && (!rejectsBody || exchange.canSkipBody())) {
      return false;
    }
    endAfter(exchange);
    if (request() != Request.ENDED && (rejectsBody || exchange != reading)) {
      drain();
    }
    return true;
  }

  /** Takes a response's last content, and returns the request that has now had its answer. */
  Optional<Exchange> endResponse() {
    Optional<Exchange> answered = Optional.ofNullable(answering);
    answered.ifPresent(exchange -> exchange.response = Response.WRITTEN);
    answering = null;
    return answered;
  }

  void flushed(Exchange exchange) {
    exchange.response = Response.FLUSHED;
  }

  /** Makes the transitions that wait for both directions, and returns the phase. */
  Phase advance() {
    if (hasFlushedLastResponse()) {
      if (isInputOver() || phase == Phase.STALLED) {
        phase = Phase.CLOSING;
      } else if (phase == Phase.DRAINING) {
        phase = Phase.LINGERING;
      }
    }
    return phase;
  }

  // What follows from the states.

  Request request() {
    return reading == null ? Request.ENDED : reading.request;
  }

  boolean takesRequests() {
    return phase == Phase.OPEN;
  }

  boolean isInputOver() {
    return inputEnded || request() == Request.ENDED;
  }

  boolean isDraining() {
    return phase == Phase.DRAINING || phase == Phase.LINGERING || phase == Phase.STALLED;
  }

  boolean isStalled() {
    return phase == Phase.STALLED;
  }

  /** Tells whether no further response can go out. */
  boolean isOutputOver() {
    return phase == Phase.CLOSING
        || (last != null && last.response.compareTo(Response.WRITTEN) >= 0);
  }

  boolean hasFlushedLastResponse() {
    return last != null && last.response == Response.FLUSHED;
  }

  boolean needsAnswer(Exchange exchange) {
    return exchange.response == Response.AWAITED && !isOutputOver();
  }

  /** Tells whether an earlier request's response has not begun, so the host may be busy with it. */
  boolean followsUnanswered(Exchange exchange) {
    return exchange.response == Response.AWAITED && unanswered.peek() != exchange;
  }

  /** Tells whether that is so for the request that is being read. */
  boolean isPipelined() {
    return reading != null && followsUnanswered(reading);
  }

  /** Tells whether a response to this request can be written now. */
  boolean hasTurn(Exchange exchange) {
    return answering == null && (exchange.stream.isPresent() || !followsUnanswered(exchange));
  }

  static boolean isInterim(HttpResponseStatus status) {
    return status.codeClass() == HttpStatusClass.INFORMATIONAL
        && !status.equals(HttpResponseStatus.SWITCHING_PROTOCOLS);
  }

  private static boolean switchesProtocols(HttpRequest request, HttpResponseStatus status) {
    return status.equals(HttpResponseStatus.SWITCHING_PROTOCOLS)
        || (request.method().equals(HttpMethod.CONNECT)
            && status.codeClass() == HttpStatusClass.SUCCESS);
  }

  private @Nullable Exchange addressee(HttpResponse head) {
    Exchange first = unanswered.peek();
    if (first == null || first.stream.isEmpty()) {
      return first;
    }
    Optional<Integer> stream = Http2.streamOf(head);
    return unanswered.stream().filter(each -> each.stream.equals(stream)).findFirst().orElse(null);
  }

  private boolean isInRequest() {
    return request().compareTo(Request.ENDED) < 0;
  }

  private void endAfter(Exchange exchange) {
    if (last == null || last.response == Response.AWAITED) {
      last = exchange;
    }
    takeNoMoreRequests();
  }

  private void drain() {
    if (phase == Phase.ENDING) {
      phase = Phase.DRAINING;
    }
    if (reading != null) {
      skip(reading);
    }
  }

  private static void skip(Exchange exchange) {
    if (exchange.request == Request.CHECKING || exchange.request == Request.PASSING) {
      exchange.request = Request.SKIPPING;
    }
  }
}
