package io.s3integrity.object;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ETag;
import io.s3integrity.Oracles;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.Headers;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.SeededProperty;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class CheckedReadTest {
  /** What a record can hold. */
  enum Stored {
    CHECKSUM,
    ONLY_ETAG,
    PART_CHECKSUMS,
    NO_PART_CHECKSUMS,
    ONLY_MULTIPART_ETAG;

    IntegrityRecord record(ChecksumAlgorithm algorithm, List<byte[]> parts) {
      byte[] data = Bytes.join(parts);
      List<Long> sizes = parts.stream().map(part -> (long) part.length).toList();
      ETag etag = Oracles.multipartETag(parts);
      Optional<Checksum> plain = Optional.of(Oracles.checksum(algorithm, data));
      Optional<Checksum> ofParts =
          algorithm == ChecksumAlgorithm.CRC64NVME
              ? plain
              : Optional.of(Oracles.composite(algorithm, parts));
      return switch (this) {
        case CHECKSUM -> IntegrityRecord.of(Oracles.etag(data), data.length, plain);
        case ONLY_ETAG -> IntegrityRecord.of(Oracles.etag(data), data.length, Optional.empty());
        case PART_CHECKSUMS ->
            IntegrityRecord.ofParts(
                etag,
                ofParts,
                sizes,
                parts.stream().map(part -> Oracles.checksum(algorithm, part)).toList());
        case NO_PART_CHECKSUMS -> IntegrityRecord.ofParts(etag, ofParts, sizes, List.of());
        case ONLY_MULTIPART_ETAG ->
            IntegrityRecord.ofParts(etag, Optional.empty(), sizes, List.of());
      };
    }
  }

  private static byte[] slice(byte[] data, ByteRange range) {
    return Arrays.copyOfRange(data, (int) range.offset(), (int) range.end());
  }

  private static String text(CheckedRead read, String object) throws IOException {
    return Bytes.text(
        read.open(Bytes.stream(slice(Bytes.wire(object), read.storedRange()))).readAllBytes());
  }

  private static void assertIsServersFault(Throwable thrown) {
    assertThat(thrown)
        .isInstanceOfSatisfying(
            IntegrityException.class,
            e -> assertThat(e.status() + " " + e.code()).isEqualTo("500 InternalError"));
  }

  @SeededProperty
  void anyRangeIsGivenIntactOrWithoutItsLastByte(
      @ForAll Stored kind,
      @ForAll ChecksumAlgorithm algorithm,
      @ForAll @IntRange(min = 1, max = 100_000) int length,
      @ForAll long seed)
      throws IOException {
    var random = new Random(seed);
    byte[] data = Bytes.random(length, seed);
    List<byte[]> parts = Bytes.splitAtRandom(data, seed);
    parts.add(random.nextInt(parts.size() + 1), new byte[0]);
    int offset = random.nextBoolean() ? 0 : random.nextInt(length);
    var wanted =
        new ByteRange(
            offset, random.nextBoolean() ? length - offset : 1 + random.nextInt(length - offset));
    var read = CheckedRead.of(kind.record(algorithm, parts), wanted);
    byte[] stored = slice(data, read.storedRange());

    assertThat(read.isContentChecked()).isTrue();
    assertThat(read.open(Bytes.stream(Bytes.splitAtRandom(stored, seed))).readAllBytes())
        .isEqualTo(slice(data, wanted));
    int at = random.nextInt(stored.length);
    for (byte[] damaged : List.of(Bytes.flip(stored, at), Arrays.copyOf(stored, at))) {
      InputStream in = read.open(Bytes.stream(damaged));
      assertThatThrownBy(() -> in.readNBytes((int) wanted.length()))
          .satisfies(CheckedReadTest::assertIsServersFault)
          .satisfies(first -> assertThatThrownBy(in::read).isSameAs(first));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "full, 5, 5, 0, 5, 5, true",
    "composite, 6, 2, 3, 5, 5, true",
    "composite, 6, 2, 2, 6, 2, false",
    "composite, 4, 2, 4, 0, 10, true",
    "composite, 4, 6, 0, 4, 6, false",
    "composite, 3, 0, 9, 3, 0, true",
    "single, 1, 1, 4, 0, 5, true",
    "single, 1, 1, 3, 1, 1, false",
    "single, 0, 5, 0, 0, 5, true"
  })
  void itReadsOnlyThePartsThatARangeTouchesAndWithinTheLimit(
      String object,
      int offset,
      int length,
      long limit,
      long storedOffset,
      long storedLength,
      boolean checked)
      throws IOException {
    var read =
        CheckedRead.of(Records.named(object), new ByteRange(offset, length))
            .withExtraReadLimit(limit);

    assertThat(read.storedRange()).isEqualTo(new ByteRange(storedOffset, storedLength));
    assertThat(read.isContentChecked()).isEqualTo(checked);
    assertThat(text(read, "helloworld")).isEqualTo("helloworld".substring(offset, offset + length));
  }

  @Test
  void aWholePartIsCheckedBesideOneThatIsLeftOut() {
    var read = CheckedRead.of(Records.FULL, new ByteRange(4, 6)).withExtraReadLimit(0);

    assertThatThrownBy(() -> text(read, "helloWorld"))
        .satisfies(CheckedReadTest::assertIsServersFault);
  }

  @Test
  void anETagThatIsNoMd5FailsNothing() throws IOException {
    ETag opaque = Records.EMPTY.etag();
    var withChecksum = IntegrityRecord.of(opaque, 5, Records.SINGLE.checksum());
    var without = IntegrityRecord.of(opaque, 5, Optional.empty());
    var madeUp = IntegrityRecord.of(ETag.parse(opaque + "-1"), 5, Optional.empty());

    assertThat(text(CheckedRead.of(withChecksum), "hello")).isEqualTo("hello");
    for (CheckedRead read :
        List.of(CheckedRead.of(without).withOpaqueETags(), CheckedRead.of(madeUp))) {
      assertThat(text(read, "hello")).isEqualTo("hello");
      assertThat(read.isContentChecked()).isFalse();
    }
    assertThat(copied(madeUp, "hello").readAllBytes()).hasSize(5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"helloWorld", "helloworl", "helloworlds"})
  void theExpectationsOfACopyBlameTheServerToo(String stored) {
    for (IntegrityRecord source : List.of(Records.COMPOSITE, Records.FULL)) {
      assertThatThrownBy(() -> copied(source, stored).readAllBytes())
          .satisfies(CheckedReadTest::assertIsServersFault);
    }
  }

  @Test
  void anyDigestOfStoredContentBlamesTheServer() {
    ETag etag = Records.SINGLE.etag();
    for (Expectations.Builder expected :
        List.of(
            Expectations.builder().etag(etag),
            Expectations.builder().contentMd5(etag.md5().orElseThrow()),
            Expectations.builder().contentSha256("0".repeat(64)))) {
      var in =
          VerifyingInputStream.of(
              Bytes.stream(Bytes.wire("jello")), expected.storedContent().build());
      assertThatThrownBy(in::readAllBytes).satisfies(CheckedReadTest::assertIsServersFault);
    }
  }

  @Test
  void aCopyOfAMultipartSourceGetsItsContentsMd5() throws IOException {
    var source =
        IntegrityRecord.ofParts(Records.MULTIPART_ETAG, Optional.empty(), Records.SIZES, List.of());
    byte[] data = Bytes.wire("helloworld");
    var in =
        VerifyingInputStream.of(
            CheckedRead.of(source).open(Bytes.stream(data)),
            CopyRules.expectations(Headers.none(), source));

    assertThat(in.readAllBytes()).isEqualTo(data);
    assertThat(in.result().etag()).isEqualTo(Oracles.etag(data));
  }

  @ParameterizedTest
  @EnumSource
  void aCopyCanCheckItsSourceBothWaysAtOnce(ChecksumAlgorithm algorithm) throws IOException {
    byte[] data = Bytes.wire("helloworld");
    for (Stored kind : Stored.values()) {
      IntegrityRecord source = kind.record(algorithm, Bytes.split(data, 5));
      InputStream in =
          VerifyingInputStream.of(
              CheckedRead.of(source).open(Bytes.stream(data)),
              CopyRules.expectations(Headers.none(), source));
      assertThat(in.readAllBytes()).isEqualTo(data);
    }
  }

  @Test
  void aRangePastTheSourceIsAMisuse() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> CheckedRead.of(Records.SINGLE, new ByteRange(1, 5)));
  }

  private static InputStream copied(IntegrityRecord source, String stored) throws IOException {
    return VerifyingInputStream.of(
        Bytes.stream(Bytes.wire(stored)), CopyRules.expectations(Headers.none(), source));
  }
}
