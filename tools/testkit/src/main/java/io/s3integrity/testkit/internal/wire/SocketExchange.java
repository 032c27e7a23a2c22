package io.s3integrity.testkit.internal.wire;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.s3integrity.testkit.internal.wire.NoAnswerException.Kind;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Proxy;
import java.net.Socket;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.security.cert.CertificateException;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.HttpException;
import org.apache.hc.core5.http.config.Http1Config;
import org.apache.hc.core5.http.impl.io.DefaultBHttpClientConnection;
import org.apache.hc.core5.http.message.MessageSupport;

/**
 * One request on a connection of its own. The answer is read while the request is written, since a
 * server may refuse early and close. HTTP clients lose such an answer to the write that then fails.
 */
final class SocketExchange {
  /** An abandoned upload could land after its key's deletion, so it gets this long to finish. */
  static final Duration MAX_WAIT_AFTER_INTERRUPT = Duration.ofSeconds(3);

  private static final int BLOCK = 64 * 1024;
  private static final int MAX_BODY = 16 << 20;
  private static final Duration MAX_CONNECTING = Duration.ofSeconds(5);
  private static final Http1Config LIMITS =
      Http1Config.custom().setMaxLineLength(BLOCK).setMaxHeaderCount(200).build();
  private static final ExecutorService THREADS =
      Executors.newCachedThreadPool(
          task -> {
            var thread = new Thread(task, "s3-contract");
            thread.setDaemon(true);
            return thread;
          });

  private final Server server;
  private final Request request;
  private final Duration timeout;
  private final BodyPace pace;
  private final Socket socket = new Socket(Proxy.NO_PROXY);
  private final CountDownLatch refused = new CountDownLatch(1);
  private volatile long movedAt = System.nanoTime();
  private volatile boolean connected;
  private volatile boolean writeFailed;

  /** The timeout begins anew with each block that is written or read. */
  SocketExchange(Server server, Request request, Duration timeout, BodyPace pace) {
    this.server = server;
    this.request = request;
    this.timeout = timeout;
    this.pace = pace;
  }

  ServerResponse run() throws NoAnswerException {
    return finish(start());
  }

  /** Begins to send. The result is for {@link #finish}. */
  Future<ServerResponse> start() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("Interrupted");
    }
    return THREADS.submit(this::converse);
  }

  ServerResponse finish(Future<ServerResponse> answer) throws NoAnswerException {
    movedAt = System.nanoTime();
    try {
      return await(answer);
    } catch (ExecutionException e) {
      throw explain(requireNonNullElse(e.getCause(), e));
    } catch (InterruptedException e) {
      return awaitAfterInterrupt(answer);
    } finally {
      close();
    }
  }

  /** Keeps the interrupt, which cancels the next request. */
  private static ServerResponse awaitAfterInterrupt(Future<ServerResponse> answer) {
    try {
      return answer.get(MAX_WAIT_AFTER_INTERRUPT.toMillis(), MILLISECONDS);
    } catch (ExecutionException | TimeoutException | InterruptedException e) {
      throw new CancellationException("Interrupted");
    } finally {
      Thread.currentThread().interrupt();
    }
  }

  private ServerResponse await(Future<ServerResponse> answer)
      throws ExecutionException, InterruptedException, NoAnswerException {
    while (true) {
      long since = movedAt;
      try {
        return answer.get(since + timeout.toNanos() - System.nanoTime(), NANOSECONDS);
      } catch (TimeoutException e) {
        if (movedAt == since) {
          throw new NoAnswerException(
              connected ? Kind.SILENT : Kind.UNREACHABLE,
              "timed out after " + timeout.toMillis() / 1000.0 + " s",
              null);
        }
      }
    }
  }

  private ServerResponse converse()
      throws IOException, HttpException, ExecutionException, InterruptedException {
    Socket connection = server.connect(socket, MAX_CONNECTING);
    connected = true;
    OutputStream out = connection.getOutputStream();
    Future<?> writing = THREADS.submit(() -> write(connection, out));
    ServerResponse answer = read(connection);
    if (answer.isSuccess()) {
      // A server that answers early may still be storing the body.
      writing.get();
    }
    return answer;
  }

  private void write(Socket connection, OutputStream out) {
    try {
      out.write(request.head());
      byte[] body = request.body();
      int held = body.length - pace.heldBack();
      write(out, body, 0, held);
      if (pace.gate().opens(connection)) {
        write(out, body, held, body.length);
      }
    } catch (IOException | InterruptedException e) {
      writeFailed = true;
    }
  }

  private void write(OutputStream out, byte[] body, int start, int end)
      throws IOException, InterruptedException {
    for (int from = start;
        from < end && !refused.await(pace.pause().toMillis(), MILLISECONDS);
        from += BLOCK) {
      out.write(body, from, Math.min(BLOCK, end - from));
      movedAt = System.nanoTime();
    }
  }

  private ServerResponse read(Socket connection) throws IOException, HttpException {
    var http = new DefaultBHttpClientConnection(LIMITS);
    http.bind(connection);
    ClassicHttpResponse response;
    do {
      response = http.receiveResponseHeader();
    } while (response.getCode() < 200);
    if (response.getCode() >= 300) {
      refused.countDown();
    }
    Map<String, String> headers = new TreeMap<>();
    for (Header header : response.getHeaders()) {
      headers.putIfAbsent(header.getName().toLowerCase(Locale.ROOT), header.getValue());
    }
    if (!MessageSupport.canResponseHaveBody(request.method(), response)) {
      return new ServerResponse(response.getCode(), headers, new byte[0]);
    }
    http.receiveResponseEntity(response);
    return new ServerResponse(
        response.getCode(), headers, readBody(response.getEntity().getContent()));
  }

  private byte[] readBody(InputStream in) throws IOException {
    var body = new ByteArrayOutputStream();
    for (byte[] block = in.readNBytes(BLOCK); block.length > 0; block = in.readNBytes(BLOCK)) {
      movedAt = System.nanoTime();
      body.writeBytes(block);
      if (body.size() > MAX_BODY) {
        throw new IOException("its body is longer than any object that was sent");
      }
    }
    return body.toByteArray();
  }

  private NoAnswerException explain(Throwable cause) {
    String message =
        ServerResponse.printable(requireNonNullElse(cause.getMessage(), cause.toString()));
    if (cause instanceof UnknownHostException) {
      return new NoAnswerException(Kind.UNREACHABLE, "the host is unknown", cause);
    }
    if (cause.getCause() instanceof CertificateException) {
      return new NoAnswerException(
          Kind.UNREACHABLE,
          "its certificate is not trusted, and a private CA needs a CA bundle: " + message,
          cause);
    }
    Kind kind = writeFailed || cause instanceof SocketException ? Kind.RESET : Kind.GARBLED;
    return new NoAnswerException(connected ? kind : Kind.UNREACHABLE, message, cause);
  }

  void close() {
    try {
      socket.close();
    } catch (IOException ignored) {
      // The exchange has its result already.
    }
  }
}
