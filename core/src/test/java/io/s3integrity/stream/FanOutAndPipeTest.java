package io.s3integrity.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.s3integrity.error.Sha256MismatchException;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.SeededProperty;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.net.SocketTimeoutException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import net.jqwik.api.ForAll;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class FanOutAndPipeTest {
  private static <T> FutureTask<T> start(Callable<T> work) {
    var task = new FutureTask<>(work);
    new Thread(task).start();
    return task;
  }

  /** Returns once the work is blocked. */
  private static Thread startAndAwaitBlocked(FutureTask<?> task) {
    var thread = new Thread(task);
    thread.start();
    while (thread.getState() != Thread.State.WAITING) {
      assertThat(task).isNotDone();
      Thread.onSpinWait();
    }
    return thread;
  }

  @SeededProperty
  void everyBranchGetsEverythingThoughOneClosesEarly(
      @ForAll @IntRange(max = 50_000) int length,
      @ForAll @IntRange(min = 2, max = 5) int count,
      @ForAll @IntRange(min = 1, max = 9000) int buffer)
      throws Exception {
    byte[] data = Bytes.random(length, length);
    List<InputStream> branches =
        FanOut.split(Bytes.stream(Bytes.splitAtRandom(data, buffer)), count, buffer);
    List<FutureTask<byte[]>> readers =
        branches.stream().skip(1).map(branch -> start(branch::readAllBytes)).toList();
    try (InputStream quitter = branches.get(0)) {
      assertThat(quitter.readNBytes(length / 3)).isEqualTo(Arrays.copyOf(data, length / 3));
    }
    for (FutureTask<byte[]> reader : readers) {
      assertThat(reader.get(30, TimeUnit.SECONDS)).isEqualTo(data);
    }
  }

  @Test
  void anIntegrityFailureReachesEveryBranchAsTheSameException() {
    Expectations expected =
        Expectations.builder().size(50_000).contentSha256("0".repeat(64)).build();
    List<InputStream> branches =
        FanOut.split(VerifyingInputStream.of(Bytes.stream(new byte[50_000]), expected), 3, 100);
    List<FutureTask<byte[]>> readers =
        branches.stream().map(branch -> start(() -> branch.readNBytes(50_000))).toList();
    assertThat(readers.stream().map(reader -> catchThrowable(reader::get).getCause()).distinct())
        .singleElement()
        .isInstanceOf(Sha256MismatchException.class);
  }

  @Test
  void aSlowBranchHoldsTheSourceBackAndAWaitCanBeInterruptedOrClosed() throws Exception {
    var source = ObservedInputStream.of(Bytes.stream(new byte[1000]));
    List<InputStream> branches = FanOut.split(source, 3, 100);
    var interrupted = new FutureTask<>(branches.get(0)::readAllBytes);
    var closed = new FutureTask<>(branches.get(1)::readAllBytes);
    startAndAwaitBlocked(interrupted).interrupt();
    assertThatThrownBy(interrupted::get).hasCauseInstanceOf(InterruptedIOException.class);
    startAndAwaitBlocked(closed);
    assertThat(source.progress().bytes()).isEqualTo(100);
    branches.get(0).close();
    branches.get(1).close();
    assertThatThrownBy(closed::get).hasRootCauseMessage("Stream closed");
    assertThat(branches.get(2).readAllBytes()).hasSize(1000);
  }

  @Test
  void anInterruptedBranchThatStaysOpenHoldsNobodyUp() throws IOException {
    List<InputStream> branches = FanOut.split(Bytes.stream(new byte[1000]), 2, 100);
    var interrupted = new FutureTask<>(branches.get(0)::readAllBytes);
    startAndAwaitBlocked(interrupted).interrupt();
    assertThatThrownBy(interrupted::get).hasCauseInstanceOf(InterruptedIOException.class);
    assertThat(branches.get(1).readAllBytes()).hasSize(1000);
    assertThatThrownBy(branches.get(0)::read).isInstanceOf(InterruptedIOException.class);
  }

  @Test
  void aBranchThatIsInterruptedInTheSourceFailsAlone() throws IOException {
    var pipe = StreamPipe.create(10);
    List<InputStream> branches = FanOut.split(pipe.input(), 2, 2);
    var interrupted = new FutureTask<>(branches.get(0)::readAllBytes);
    startAndAwaitBlocked(interrupted).interrupt();
    assertThatThrownBy(interrupted::get).hasCauseInstanceOf(InterruptedIOException.class);
    pipe.produce(out -> out.write(new byte[10]));
    assertThat(branches.get(1).readAllBytes()).hasSize(10);
  }

  @Test
  void thatAlsoHoldsForASourceThatClearsTheInterruptFlag() throws IOException {
    var out = new PipedOutputStream();
    List<InputStream> branches = FanOut.split(new PipedInputStream(out), 2, 2);
    Thread.currentThread().interrupt();
    assertThatThrownBy(branches.get(0)::read).isInstanceOf(InterruptedIOException.class);
    try (out) {
      out.write(new byte[10]);
    }
    assertThat(branches.get(1).readAllBytes()).hasSize(10);
  }

  @Test
  void aTimeoutOfTheSourceReachesEveryBranch() {
    for (IOException timeout :
        List.of(new SocketTimeoutException(), new InterruptedIOException("timeout"))) {
      var failures = new ArrayDeque<>(List.of(timeout));
      var source =
          new FilterInputStream(Bytes.stream(new byte[1])) {
            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
              if (failures.isEmpty()) {
                return super.read(buffer, offset, length);
              }
              throw failures.remove();
            }
          };
      for (InputStream branch : FanOut.split(source, 2, 2)) {
        assertThatThrownBy(branch::read).isSameAs(timeout);
      }
    }
  }

  @Test
  void aBranchWhoseTargetFailsHoldsNobodyUp() throws IOException {
    List<InputStream> branches = FanOut.split(Bytes.stream(new byte[1000]), 2, 100);
    OutputStream closed = OutputStream.nullOutputStream();
    closed.close();
    assertThatThrownBy(() -> branches.get(0).transferTo(closed)).hasMessage("Stream closed");
    assertThat(branches.get(1).readAllBytes()).hasSize(1000);
  }

  @Test
  void closingEveryBranchClosesASourceThatIsBlocked() throws Exception {
    List<InputStream> branches = FanOut.split(StreamPipe.create(1).input(), 2, 100);
    var blocked = new FutureTask<>(branches.get(0)::readAllBytes);
    startAndAwaitBlocked(blocked);
    for (InputStream branch : branches) {
      branch.close();
    }
    assertThatThrownBy(blocked::get).hasRootCauseMessage("Stream closed");
  }

  @SeededProperty
  void aPipeCarriesEveryByte(
      @ForAll @IntRange(max = 50_000) int length, @ForAll @IntRange(min = 1, max = 9000) int buffer)
      throws Exception {
    byte[] data = Bytes.random(length, buffer);
    var pipe = StreamPipe.create(buffer);
    FutureTask<byte[]> reader = start(pipe.input()::readAllBytes);
    try (OutputStream out = pipe.output()) {
      Bytes.stream(Bytes.splitAtRandom(data, buffer)).transferTo(out);
    }
    assertThat(reader.get(30, TimeUnit.SECONDS)).isEqualTo(data);
  }

  @Test
  void aProducersFailureCrossesThePipeThoughItClosedItsStream() throws IOException {
    var failure = new IOException("disk");
    var pipe = StreamPipe.create(10);
    pipe.produce(
        out -> {
          try (out) {
            out.write(7);
            throw failure;
          }
        });
    assertThat(pipe.input().read()).isEqualTo(7);
    assertThatThrownBy(pipe.input()::read).isSameAs(failure);
    assertThatThrownBy(pipe.input()::read).isSameAs(failure);
  }

  @Test
  void closingTheReaderFreesABlockedWriter() throws IOException {
    var pipe = StreamPipe.create(10);
    var writer = new FutureTask<>(() -> Bytes.stream(new byte[11]).transferTo(pipe.output()));
    startAndAwaitBlocked(writer);
    pipe.input().close();
    assertThatThrownBy(writer::get).hasRootCauseMessage("The pipe's reader has closed it");
  }

  @Test
  void anInterruptedWriterCannotEndThePipeCleanly() {
    var pipe = StreamPipe.create(10);
    var writer =
        new FutureTask<>(
            () -> {
              try (OutputStream out = pipe.output()) {
                return Bytes.stream(new byte[11]).transferTo(out);
              }
            });
    startAndAwaitBlocked(writer).interrupt();
    assertThatThrownBy(writer::get).hasCauseInstanceOf(InterruptedIOException.class);
    assertThatThrownBy(pipe.input()::readAllBytes).isInstanceOf(InterruptedIOException.class);
  }
}
