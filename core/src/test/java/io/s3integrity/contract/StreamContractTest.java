package io.s3integrity.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.params.provider.EnumSource.Mode.EXCLUDE;

import io.s3integrity.Oracles;
import io.s3integrity.error.SizeMismatchException;
import io.s3integrity.testing.Bytes;
import io.s3integrity.verify.VerifiedPayload;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What every stream, channel and verifier owes its user, whatever is before and behind it. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class StreamContractTest {
  private static final int SIZE = 20_000;
  private static final byte[] PAYLOAD = Bytes.random(SIZE, 1);

  private final ByteArrayOutputStream received = new ByteArrayOutputStream();

  private static List<Throwable> failures() {
    return List.of(
        new IOException("once"),
        new UncheckedIOException(new IOException("once")),
        new LinkageError("once"));
  }

  @ParameterizedTest
  @EnumSource
  void shortAndEmptyReadsOfTheSourceChangeNothing(ReadingSide front) throws Exception {
    var random = new Random(2);
    var source =
        new FilterInputStream(Bytes.stream(front.input(PAYLOAD))) {
          @Override
          public int read(byte[] buffer, int offset, int length) throws IOException {
            int wanted = Math.min(length, random.nextInt(4));
            return wanted == 0 ? 0 : super.read(buffer, offset, wanted);
          }
        };
    ReadingSide.Opened opened = front.open(source, SIZE);
    var block = new byte[9];
    for (int first; (first = opened.in().read()) >= 0; ) {
      received.write(first);
      Arrays.fill(block, (byte) 7);
      int count = opened.in().read(block, 1, 7);
      assertThat(count).isNotZero();
      received.write(block, 1, Math.max(count, 0));
      assertThat(Arrays.copyOfRange(block, 1 + Math.max(count, 0), 9)).containsOnly(7);
    }
    assertThat(received.toByteArray()).isEqualTo(front.output(PAYLOAD));
    assertVouchesForPayload(opened.result());
  }

  @ParameterizedTest
  @EnumSource(mode = EXCLUDE, names = "PIPE") // Its producer does the reading.
  void aSourceThatNeverGivesAByteIsAFailure(ReadingSide front) {
    var source =
        new FilterInputStream(InputStream.nullInputStream()) {
          @Override
          public int read(byte[] buffer, int offset, int length) {
            return 0;
          }
        };
    assertThatThrownBy(() -> front.open(source, SIZE).in().read()).isInstanceOf(IOException.class);
  }

  @ParameterizedTest
  @EnumSource
  void aSourceThatFailsOnceFailsItForGood(ReadingSide front) throws IOException {
    for (Throwable failure : failures()) {
      var source =
          new FilterInputStream(Bytes.stream(front.input(PAYLOAD))) {
            private int reads;

            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
              if (++reads == 2) {
                super.read();
                throw checked(failure);
              }
              return super.read(buffer, offset, Math.min(length, 100));
            }
          };
      ReadingSide.Opened opened = front.open(source, SIZE);
      assertThatThrownBy(opened.in()::readAllBytes).isSameAs(failure);
      assertStaysFailed(opened, failure);
    }
  }

  @ParameterizedTest
  @EnumSource(mode = EXCLUDE, names = "CHANNEL") // It has no transferTo.
  void aTargetThatLosesTheEndOfATransferFailsItForGood(ReadingSide front) throws IOException {
    for (Throwable failure : failures()) {
      ReadingSide.Opened opened = front.open(Bytes.stream(front.input(PAYLOAD)), SIZE);
      OutputStream target = failingOnce(front.output(PAYLOAD).length, failure);
      assertThatThrownBy(() -> opened.in().transferTo(target)).isSameAs(failure);
      assertStaysFailed(opened, failure);
    }
  }

  @ParameterizedTest
  @EnumSource(mode = EXCLUDE, names = "PIPE") // Its producer would wait for the rest.
  void whatIsAvailableCanBeReadWithoutWaiting(ReadingSide front) throws IOException {
    for (int arrived : List.of(0, 3, 6, 7, 8197, 8198, 8201, 8206, 8207, 17_000)) {
      var source =
          new FilterInputStream(Bytes.stream(Arrays.copyOf(front.input(PAYLOAD), arrived))) {
            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
              assertThat(length == 0 || available() > 0).as("the read does not wait").isTrue();
              return super.read(buffer, offset, length);
            }
          };
      InputStream in = front.open(source, SIZE).in();
      received.reset();
      for (int count; (count = in.available()) > 0; ) {
        received.writeBytes(in.readNBytes(count));
      }
      assertThat(received.toByteArray())
          .isEqualTo(Arrays.copyOf(front.output(PAYLOAD), received.size()));
    }
  }

  /** JDK 17 looks for another member only if the stream says that bytes are available. */
  @ParameterizedTest
  @EnumSource(
      mode = EXCLUDE,
      names = {"CHANNEL", "ENCODER", "CHUNKED_AS_SENT"})
  void gzipGetsEveryMember(ReadingSide front) throws IOException {
    // The member that holds these bytes fills one chunk exactly.
    byte[] content = Arrays.copyOf(PAYLOAD, ReadingSide.CHUNK - 23);
    try (var gzip = new GZIPOutputStream(received)) {
      gzip.write(content);
    }
    assertThat(received.size()).isEqualTo(ReadingSide.CHUNK);
    byte[] members = Bytes.join(List.of(received.toByteArray(), received.toByteArray()));
    InputStream in = front.open(Bytes.stream(front.input(members)), members.length).in();
    try (var gzip = new GZIPInputStream(in, ReadingSide.CHUNK - 10)) {
      assertThat(gzip.readAllBytes()).isEqualTo(Bytes.join(List.of(content, content)));
    }
  }

  @ParameterizedTest
  @EnumSource
  void shortWritesOfTheTargetLoseNothing(WritingSide front) throws Exception {
    WritingSide.Opened opened = front.open(received, SIZE);
    for (byte[] piece : Bytes.splitAtRandom(front.input(PAYLOAD), 3)) {
      opened.out().write(piece);
    }
    assertVouchesForPayload(opened.finish());
    assertThat(received.toByteArray()).isEqualTo(PAYLOAD);
  }

  @ParameterizedTest
  @EnumSource
  void aTargetThatFailsOnceFailsItForGood(WritingSide front) throws IOException {
    for (int at : List.of(1, SIZE)) {
      for (Throwable failure : failures()) {
        WritingSide.Opened opened = front.open(failingOnce(at, failure), SIZE);
        assertThatThrownBy(
                () -> {
                  opened.out().write(front.input(PAYLOAD));
                  assertVouchesForPayload(opened.finish());
                })
            .isSameAs(failure);
        assertStaysFailed(opened, failure);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"VERIFYING", "OBSERVED", "RATE_LIMITED"})
  void aFlushThatFailsOnceFailsItForGood(WritingSide front) throws IOException {
    for (Throwable failure : failures()) {
      WritingSide.Opened opened =
          front.open(new BufferedOutputStream(failingOnce(1, failure), SIZE * 2), SIZE);
      opened.out().write(PAYLOAD);
      assertThatThrownBy(opened.out()::flush).isSameAs(failure);
      assertStaysFailed(opened, failure);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"VERIFYING", "CHANNEL"})
  void aTargetThatLosesBytesAsItClosesLeavesNoResult(WritingSide front) throws IOException {
    var failure = new IOException("once");
    WritingSide.Opened opened =
        front.open(new BufferedOutputStream(failingOnce(1, failure), SIZE * 2), SIZE);
    opened.out().write(PAYLOAD);
    assertThatThrownBy(opened.out()::close).isSameAs(failure);
    assertThatThrownBy(opened.finish()::call).isSameAs(failure);
  }

  private interface Wrapper {
    OutputStream around(OutputStream out) throws IOException;
  }

  private static final List<Wrapper> JDK_WRAPPERS =
      List.of(
          out -> new BufferedOutputStream(out, SIZE * 2),
          DataOutputStream::new,
          GZIPOutputStream::new,
          out -> new BufferedOutputStream(new GZIPOutputStream(out), SIZE * 2));

  private static Throwable writeAndClose(Wrapper wrapper, OutputStream stream, boolean flush) {
    return catchThrowable(
        () -> {
          try (OutputStream out = wrapper.around(stream)) {
            out.write(PAYLOAD);
            if (flush) {
              out.flush();
            }
          }
        });
  }

  @ParameterizedTest
  @EnumSource(names = {"VERIFYING", "CHANNEL", "OBSERVED", "RATE_LIMITED"})
  void theJdksWrappersCanCloseItAfterAFailure(WritingSide front) throws IOException {
    for (Wrapper wrapper : JDK_WRAPPERS) {
      for (Throwable failure : failures()) {
        OutputStream out = front.open(failingOnce(100, failure), SIZE * 2).out();
        assertThat(writeAndClose(wrapper, out, true)).isSameAs(failure);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"VERIFYING", "CHANNEL"})
  void aRefusalKeepsItsTypeBehindTheJdksWrappers(WritingSide front) throws IOException {
    for (Wrapper wrapper : JDK_WRAPPERS) {
      for (boolean flush : List.of(true, false)) {
        assertThat(writeAndClose(wrapper, front.open(received, 100).out(), flush))
            .isInstanceOf(SizeMismatchException.class);
      }
    }
  }

  private static void assertVouchesForPayload(Callable<VerifiedPayload> result) throws Exception {
    if (result != null) {
      assertThat(result.call().size()).isEqualTo(SIZE);
      assertThat(result.call().checksums())
          .allSatisfy(
              (algorithm, value) ->
                  assertThat(value).isEqualTo(Oracles.checksum(algorithm, PAYLOAD)));
    }
  }

  private static void assertStaysFailed(ReadingSide.Opened opened, Throwable failure)
      throws IOException {
    assertEachFails(failure, opened.in()::read, () -> opened.in().skip(1));
    if (opened.result() != null) {
      assertEachFails(failure, opened.result()::call);
    }
    opened.in().close();
  }

  private static void assertStaysFailed(WritingSide.Opened opened, Throwable failure) {
    assertEachFails(failure, () -> opened.out().write(1));
    if (opened.finish() != null) {
      assertEachFails(failure, opened.finish()::call);
    }
  }

  private static void assertEachFails(Throwable failure, ThrowingCallable... calls) {
    for (ThrowingCallable call : calls) {
      assertThat(Stream.iterate(catchThrowable(call), each -> each != null, Throwable::getCause))
          .contains(failure);
    }
  }

  /** Returns a target that throws in place of taking its byte of this number. */
  private static OutputStream failingOnce(int at, Throwable failure) {
    return new OutputStream() {
      private int count;

      @Override
      public void write(int b) throws IOException {
        if (++count == at) {
          throw checked(failure);
        }
      }
    };
  }

  private static IOException checked(Throwable failure) {
    if (failure instanceof Error error) {
      throw error;
    }
    if (failure instanceof RuntimeException unchecked) {
      throw unchecked;
    }
    return (IOException) failure;
  }
}
