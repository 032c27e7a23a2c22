package io.s3integrity.object;

import static io.s3integrity.ChecksumAlgorithm.CRC32C;
import static io.s3integrity.ChecksumAlgorithm.CRC64NVME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ETag;
import io.s3integrity.Oracles;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.SeededProperty;
import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IntegrityRecordTest {
  private static byte[] hex(String spaced) {
    return HexFormat.of().parseHex(spaced.replace(" ", ""));
  }

  private static byte[] sealed(String fields) {
    return Bytes.join(List.of(hex(fields), Oracles.digest(CRC32C, hex(fields))));
  }

  /** Stored data has these bytes. They must open in every release, so never change a row. */
  @ParameterizedTest
  @CsvSource({
    "empty, 01 00 00 10 d41d8cd98f00b204e9800998ecf8427e 00 00 d74e2ae2",
    "single, 01 00 01 10 5d41402abc4b2a76b9719d911017c592 05 00 3610a686 36462826",
    "composite, 01 03 01 12 065947336a2f2a95ba8899f3675c3be62d32 0a 02 0205 c299fbb6 3610a686 3a771143 ba3f7b03",
    "full, 01 02 01 12 065947336a2f2a95ba8899f3675c3be62d32 0a 02 0205 f9eb20ad 3610a686 3a771143 0d7e60f3"
  })
  void goldenBytesOfVersionOne(String name, String golden) throws IOException {
    assertThat(IntegrityRecord.fromBytes(hex(golden))).isEqualTo(Records.named(name));
    assertThat(Records.named(name).toBytes()).isEqualTo(hex(golden));
  }

  @ParameterizedTest
  @CsvSource({
    "CRC32,01",
    "CRC32C,02",
    "CRC64NVME,03",
    "SHA1,04",
    "SHA256,05",
    "SHA512,06",
    "MD5,07",
    "XXHASH64,08",
    "XXHASH3,09",
    "XXHASH128,0a"
  })
  void eachAlgorithmKeepsItsStoredNumber(ChecksumAlgorithm algorithm, String number)
      throws IOException {
    Checksum checksum = Oracles.checksum(algorithm, new byte[300]);
    byte[] stored =
        sealed("01 00" + number + "30" + "ab".repeat(48) + "ac02 00" + checksum.toHex());

    assertThat(IntegrityRecord.fromBytes(stored))
        .isEqualTo(IntegrityRecord.of(ETag.parse("ab".repeat(48)), 300, Optional.of(checksum)));
  }

  @SeededProperty
  void anyRecordReadsBack(
      @ForAll ChecksumAlgorithm algorithm,
      @ForAll @IntRange(min = 1, max = 10_000) int count,
      @ForAll long seed,
      @ForAll boolean withParts)
      throws IOException {
    var random = new Random(seed);
    List<Long> sizes = Stream.generate(() -> random.nextInt(3) * (5L << 29)).limit(count).toList();
    Supplier<Checksum> any =
        () -> Checksum.fromBytes(algorithm, Bytes.random(algorithm.length(), random.nextLong()));
    Checksum whole = algorithm == CRC64NVME ? any.get() : any.get().asComposite(count);
    var record =
        IntegrityRecord.ofParts(
            ETag.parse("0".repeat(32) + "-" + count),
            Optional.of(whole),
            sizes,
            Stream.generate(any).limit(withParts ? count : 0).toList());

    assertThat(IntegrityRecord.fromBytes(record.toBytes()))
        .isEqualTo(record)
        .hasSameHashCodeAs(record);
  }

  @Test
  void findsPartsByNumber() {
    assertThat(Records.COMPOSITE.part(2))
        .contains(
            new IntegrityRecord.Part(
                2, new ByteRange(5, 5), Optional.of(Records.PART_CRCS.get(1))));
    assertThat(Records.COMPOSITE.part(0)).isEmpty();
    assertThat(Records.COMPOSITE.part(3)).isEmpty();
  }

  @Test
  void everyCutAndEveryFlippedBitIsAnError() {
    byte[] good = Records.COMPOSITE.toBytes();
    for (int i = 0; i < 8 * good.length; i++) {
      byte[] cut = Arrays.copyOf(good, i / 8);
      byte[] flipped = good.clone();
      flipped[i / 8] ^= (byte) (1 << (i % 8));
      assertThatThrownBy(() -> IntegrityRecord.fromBytes(cut))
          .isInstanceOf(CorruptRecordException.class);
      assertThatThrownBy(() -> IntegrityRecord.fromBytes(flipped))
          .isInstanceOf(CorruptRecordException.class);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "02 00, newer release",
    "01 00, cut short",
    "01 00 0b, malformed",
    "01 04 00 10 E 00 00, contradict",
    "01 00 00 10 E 00 00 00, contradict",
    "01 00 00 10 E 09 01 0105, contradict",
    "01 00 00 ffffffff07, malformed",
    "01 00 00 10 E ffffffffffffffffff01 00, too long"
  })
  void aSoundCrcDoesNotExcuseBadFields(String fields, String message) {
    assertThatThrownBy(
            () -> IntegrityRecord.fromBytes(sealed(fields.replace("E", "00".repeat(16)))))
        .isInstanceOf(CorruptRecordException.class)
        .hasMessageContaining(message);
  }

  @Test
  void valuesThatDoNotFitEachOtherAreRefused() {
    Optional<Checksum> composite = Records.COMPOSITE.checksum();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> IntegrityRecord.of(Records.MULTIPART_ETAG, 10, composite));
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                IntegrityRecord.ofParts(
                    Records.MULTIPART_ETAG, Optional.empty(), List.of(10L), List.of()));
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                IntegrityRecord.ofParts(
                    Records.MULTIPART_ETAG, Optional.empty(), Records.SIZES, Records.PART_CRCS));
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                IntegrityRecord.ofParts(
                    Records.MULTIPART_ETAG,
                    composite,
                    Records.SIZES,
                    Records.PART_CRCS.subList(0, 1)));
  }
}
