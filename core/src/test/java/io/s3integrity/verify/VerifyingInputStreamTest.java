package io.s3integrity.verify;

import static io.s3integrity.ChecksumAlgorithm.CRC32;
import static io.s3integrity.ChecksumAlgorithm.CRC32C;
import static io.s3integrity.ChecksumAlgorithm.MD5;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.entry;

import io.s3integrity.Checksum;
import io.s3integrity.ETag;
import io.s3integrity.Oracles;
import io.s3integrity.Outcome;
import io.s3integrity.error.ChecksumMismatchException;
import io.s3integrity.error.SizeMismatchException;
import io.s3integrity.error.TooLargeException;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.SeededProperty;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.ArrayDeque;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.zip.DeflaterInputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VerifyingInputStreamTest {
  private static final byte[] HELLO = Bytes.wire("hello");
  private static final Checksum WRONG = Checksum.parse(CRC32, "AAAAAQ==");

  private static VerifyingInputStream open(byte[] data, Expectations.Builder expected) {
    return VerifyingInputStream.of(Bytes.stream(data), expected.build());
  }

  private static Expectations.Builder expect() {
    return Expectations.builder();
  }

  @SeededProperty
  void passesAnyPayloadThroughUnchanged(
      @ForAll @IntRange(max = 200_000) int length, @ForAll long seed, @ForAll boolean sized)
      throws IOException {
    byte[] data = Bytes.random(length, seed);
    Expectations.Builder expected = expect().checksum(Oracles.checksum(CRC32C, data));
    var out = new ByteArrayOutputStream();
    var in =
        VerifyingInputStream.of(
            Bytes.stream(Bytes.splitAtRandom(data, seed)),
            (sized ? expected.size(length) : expected).build());

    assertThat(in.transferTo(out)).isEqualTo(length);
    assertThat(out.toByteArray()).isEqualTo(data);
    assertThat(in.result().etag()).isEqualTo(Oracles.etag(data));
    assertThat(in.read()).isEqualTo(-1);
    assertThat(in.available()).isZero();
  }

  @Test
  void theReadOfTheLastByteFailsAndStaysFailed() throws IOException {
    var in = open(HELLO, expect().size(5).checksum(WRONG));
    assertThat(in.available()).isEqualTo(4);
    assertThat(in.readNBytes(4)).isEqualTo(Bytes.wire("hell"));
    assertThat(in.available()).isZero();
    var last = new byte[1];
    var failure = catchThrowableOfType(ChecksumMismatchException.class, () -> in.read(last));

    assertThat(last).containsExactly(0);
    assertThatThrownBy(in::read).isSameAs(failure);
    assertThatThrownBy(in::result).isSameAs(failure);
    assertThatThrownBy(in::available).isSameAs(failure);
  }

  @Test
  void readingExactlyTheSizeGivesTheResult() throws IOException {
    var in = open(HELLO, expect().size(5));
    assertThat(in.read(new byte[5], 0, 0)).isZero();
    assertThatIllegalStateException().isThrownBy(in::result);
    assertThat(in.read(new byte[5])).isEqualTo(5);
    assertThat(in.result().size()).isEqualTo(5);
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 2, 4, 6})
  void aSourceOfAnotherLengthIsCounted(long declared) {
    var failure =
        catchThrowableOfType(
            SizeMismatchException.class, open(HELLO, expect().size(declared))::readAllBytes);
    assertThat(List.of(failure.expected(), failure.actual())).containsExactly(declared, 5L);
  }

  @Test
  void aLargeSurplusIsNotReadToItsEnd() {
    var failure =
        catchThrowableOfType(
            SizeMismatchException.class, open(new byte[3 << 20], expect().size(1))::read);
    assertThat(failure.actual()).isBetween(1L << 20, 2L << 20);
  }

  @Test
  void aDeclaredSizeOutOfBoundsFailsBeforeTheSourceIsRead() throws IOException {
    InputStream source = Bytes.stream(HELLO);
    assertThatThrownBy(VerifyingInputStream.of(source, expect().size(5).maxSize(4).build())::read)
        .isInstanceOf(TooLargeException.class);
    assertThat(source.available()).isEqualTo(5);
  }

  @Test
  void anEmptyPayloadGetsAVerdictWithoutBeingRead() throws IOException {
    assertThat(open(new byte[0], expect().size(0)).result().etag())
        .hasToString("d41d8cd98f00b204e9800998ecf8427e");
    assertThatThrownBy(open(new byte[0], expect().size(0).checksum(WRONG))::result)
        .isInstanceOf(ChecksumMismatchException.class);
    assertThatThrownBy(open(new byte[0], expect().size(0).checksum(WRONG))::close)
        .isInstanceOf(ChecksumMismatchException.class);
  }

  @Test
  void skippedBytesAreHashed() throws IOException {
    var in = open(HELLO, expect().checksum(Checksum.parse(CRC32, "NhCmhg==")));
    assertThat(in.runningMd5()).contains(Oracles.checksum(MD5, new byte[0]));
    assertThat(in.skip(1)).isEqualTo(1);
    assertThat(in.byteCount()).isEqualTo(1);
    assertThat(in.runningMd5()).contains(Oracles.checksum(MD5, Bytes.wire("h")));
    assertThat(in.readAllBytes()).isEqualTo(Bytes.wire("ello"));
    assertThat(in.result().etag()).isEqualTo(Oracles.etag(HELLO));
    assertThat(in.markSupported()).isFalse();
  }

  @Test
  void closingEarlyClosesTheSourceAndGivesNoResult() throws IOException {
    var source = new BufferedInputStream(Bytes.stream(HELLO));
    var in = VerifyingInputStream.of(source, expect().size(5).build());
    assertThat(in.read()).isEqualTo('h');
    in.close();

    assertThatThrownBy(source::read).hasMessage("Stream closed");
    assertThatThrownBy(in::read).hasMessage("Stream closed");
    assertThatIllegalStateException().isThrownBy(in::result);
  }

  @Test
  void aCompressedStreamAnswersForItsContent() throws IOException {
    byte[] data = new byte[10_000];
    var content = open(data, expect().size(data.length));
    var stored =
        VerifyingInputStream.of(
            TransformedInputStream.of(new DeflaterInputStream(content), content),
            expect().compute(CRC32).build());
    byte[] compressed = stored.readAllBytes();

    assertThat(stored.result().etag()).isEqualTo(Oracles.etag(data));
    assertThat(stored.result().actualSize()).isEqualTo(data.length);
    assertThat(stored.result().size()).isEqualTo(compressed.length).isLessThan(100);
    assertThat(stored.result().checksums())
        .containsExactly(entry(CRC32, Oracles.checksum(CRC32, compressed)));
  }

  @Test
  void aTransformationThatStopsEarlyCannotHideABadVerdict() throws IOException {
    var content = open(HELLO, expect().checksum(WRONG));
    var stored = TransformedInputStream.of(Bytes.stream(new byte[] {7}), content);
    assertThat(stored.read()).isEqualTo(7);
    var failure = catchThrowableOfType(ChecksumMismatchException.class, stored::read);

    assertThatThrownBy(stored::read).isSameAs(failure);
    assertThatThrownBy(stored::contentResult).isSameAs(failure);
  }

  @Test
  void aClosedStreamIsNotMergedAndIsClosedOnce() throws IOException {
    var closes = new AtomicInteger();
    var inner =
        VerifyingInputStream.of(
            new ByteArrayInputStream(new byte[1]) {
              @Override
              public void close() {
                closes.incrementAndGet();
              }
            },
            Expectations.none());
    inner.close();
    inner.close();
    assertThat(closes).hasValue(1);
    assertThat(VerifyingInputStream.of(inner, Expectations.none())).isNotSameAs(inner);
  }

  @Test
  void closingGivesNoVerdictOnAPayloadThatWasNotRead() {
    var unread =
        VerifyingInputStream.of(Bytes.stream(new byte[3]), Expectations.builder().size(5).build());
    assertThatCode(unread::close).doesNotThrowAnyException();
  }

  @Test
  void keepsInputStreamsContractAtTheEdges() throws IOException {
    var empty =
        VerifyingInputStream.of(
            InputStream.nullInputStream(), Expectations.builder().size(0).build());
    assertThat(empty.read(new byte[1])).isNegative();
    assertThat(empty.read(new byte[0])).isZero();
    assertThat(VerifyingInputStream.of(Bytes.stream(new byte[3]), Expectations.none()).available())
        .isEqualTo(3);
  }

  @Test
  void aTransformationThatFailsOnceStaysFailed() {
    var content = VerifyingInputStream.of(Bytes.stream(new byte[3]), Expectations.none());
    var failures = new ArrayDeque<>(List.of(new IOException("once")));
    var stream =
        TransformedInputStream.of(
            new FilterInputStream(content) {
              @Override
              public int read(byte[] buffer, int offset, int length) throws IOException {
                if (failures.isEmpty()) {
                  return super.read(buffer, offset, length);
                }
                throw failures.remove();
              }
            },
            content);
    assertThatThrownBy(stream::read).hasMessage("once");
    assertThatThrownBy(stream::read).hasMessage("once");
  }

  @Test
  void theHostsOwnValuesBeatThoseOfTheContent() throws IOException {
    var content = VerifyingInputStream.of(Bytes.stream(new byte[3]), Expectations.none());
    ETag supplied = ETag.parse("0".repeat(32));
    Expectations own = Expectations.builder().actualSize(7).suppliedETag(supplied).build();
    VerifiedPayload result =
        Outcome.pulled(VerifyingInputStream.of(TransformedInputStream.of(content, content), own))
            .result();
    assertThat(result.actualSize()).isEqualTo(7);
    assertThat(result.etag()).isEqualTo(supplied);
  }

  @Test
  void aTransformationMayCloseTheContentAtItsEnd() throws IOException {
    var content = VerifyingInputStream.of(Bytes.stream(new byte[3]), Expectations.none());
    var closing = new SequenceInputStream(content, InputStream.nullInputStream());
    assertThat(TransformedInputStream.of(closing, content).readAllBytes()).hasSize(3);
  }
}
