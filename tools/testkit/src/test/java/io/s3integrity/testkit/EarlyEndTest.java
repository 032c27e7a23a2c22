package io.s3integrity.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.s3integrity.testkit.RawServer.Request;
import io.s3integrity.testkit.RawServer.Response;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Servers that cannot be judged, or not to the end. */
@Tag("slow")
class EarlyEndTest {
  private final BrokenServer server = new BrokenServer();
  private final S3Contract impatient = server.contract().withTimeout(Duration.ofSeconds(2));

  EarlyEndTest() throws IOException {}

  @AfterEach
  void stop() throws IOException {
    server.close();
  }

  @Test
  void wrongCredentialsCostOneRequest() {
    server.front = request -> Response.error(403, "InvalidAccessKeyId", "Who?");
    assertCannotRun(
        server.contract(), "refuses these credentials: CreateBucket got 403 InvalidAccessKeyId");
    assertThat(server.requests).hasValue(1);
  }

  @Test
  void aWrongSecretIsNoGapOfAServerThatChecksOnlyChunks() {
    var endpoint = Endpoint.of(URI.create(server.endpoint().toString()), "id", "wrong");
    assertCannotRun(S3Contract.of(endpoint), "refuses these credentials");
    assertThat(server.stored).isEmpty();
  }

  @Test
  void aPlainUploadThatFailsEndsTheRun() {
    server.front =
        request ->
            request.method().equals("PUT") && request.target().contains("/key")
                ? Response.error(507, "DiskFull", "No room")
                : null;
    assertCannotRun(server.contract(), "fails a plain PutObject: a valid upload got 507 DiskFull");
    assertThat(server.stored).isEmpty();
  }

  @Test
  void aServerThatNeverAnswersIsAskedTwice() {
    server.front = request -> hang();
    assertCannotRun(impatient, "timed out after 2.0 s. The bucket s3-contract-");
    assertThat(server.requests).hasValue(2);
  }

  @Test
  void aSecondHangEndsTheRun() throws IOException {
    server.front = request -> hasMalformedContentMd5(request) ? hang() : null;
    ContractReport report = impatient.only("Content-MD5").run(soFar -> {});
    assertThat(report.toString())
        .contains("got no answer: timed out", "ended early: the server hung in 2 tests")
        .endsWith("6 passed, 2 failed, 9 skipped");
    assertThat(report.endedEarly()).isTrue();
    assertThat(server.stored).isEmpty();
  }

  @Test
  void aServerThatDiesFailsTheTestThatKilledIt() throws IOException {
    var dead = new AtomicBoolean();
    server.front =
        request -> {
          dead.compareAndSet(false, hasMalformedContentMd5(request));
          return dead.get() ? hang() : null;
        };
    assertThat(impatient.only("malformed content md5").run(soFar -> {}).toString())
        .contains("stopped answering in the test", "may be left behind")
        .endsWith("0 passed, 1 failed, 7 skipped");
  }

  @Test
  void beingToldToSlowDownIsNeitherAGapNorAFault() throws IOException {
    var seen = new AtomicInteger();
    server.front =
        request -> seen.incrementAndGet() % 100 == 1 ? Response.error(503, "SlowDown", "") : null;
    assertThat(server.contract().only("stores").run(soFar -> {}).toString())
        .endsWith("10 passed, 0 failed, 10 skipped");
  }

  @Test
  void anInterruptedRunDeletesItsBucket() {
    assertThatThrownBy(
            () ->
                server
                    .contract()
                    .run(
                        soFar -> {
                          if (!soFar.results().isEmpty()) {
                            Thread.currentThread().interrupt();
                          }
                        }))
        .isInstanceOf(CancellationException.class);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(server.stored).isEmpty();
  }

  @Test
  void anInterruptLetsAnUploadLandBeforeItsKeyIsDeleted() {
    Thread runner = Thread.currentThread();
    List<String> served = new CopyOnWriteArrayList<>();
    server.front =
        request -> {
          if (request.target().contains("/key")) {
            if (request.method().equals("PUT")) {
              runner.interrupt();
              Thread.sleep(300);
            }
            served.add(request.method());
          }
          return null;
        };

    assertThatThrownBy(() -> server.contract().run(soFar -> {}))
        .isInstanceOf(CancellationException.class);

    assertThat(Thread.interrupted()).isTrue();
    assertThat(served).containsExactly("PUT", "DELETE");
    assertThat(server.stored).isEmpty();
  }

  private static boolean hasMalformedContentMd5(Request request) {
    return request.headers().getOrDefault("content-md5", "==").matches("[^=]*");
  }

  private static Response hang() throws InterruptedException {
    new CountDownLatch(1).await();
    return null;
  }

  private static void assertCannotRun(S3Contract contract, String why) {
    assertThatIOException().isThrownBy(() -> contract.run(soFar -> {})).withMessageContaining(why);
  }
}
