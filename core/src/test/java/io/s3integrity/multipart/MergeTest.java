package io.s3integrity.multipart;

import static io.s3integrity.ChecksumAlgorithm.CRC32;
import static io.s3integrity.ChecksumAlgorithm.CRC32C;
import static io.s3integrity.ChecksumAlgorithm.CRC64NVME;
import static io.s3integrity.ChecksumAlgorithm.SHA1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ETag;
import io.s3integrity.Oracles;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.SeededProperty;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MergeTest {
  private static final byte[] LARGE = Bytes.wire("a".repeat(5242881));
  private static final List<byte[]> PARTS = List.of(LARGE, LARGE, Bytes.wire("a".repeat(10)));

  private static List<Checksum> checksums(ChecksumAlgorithm algorithm, List<byte[]> parts) {
    return parts.stream().map(part -> Checksum.compute(algorithm, part)).toList();
  }

  private static List<Long> sizes(List<byte[]> parts) {
    return parts.stream().map(part -> (long) part.length).toList();
  }

  @ParameterizedTest
  @CsvSource({
    "CRC32, 5FRUiw==-3", "CRC32C, XF5+4A==-3", "SHA1, AyE60nyQoBgJcwsyPHWu7aJuxBs=-3",
        "SHA256, 9o++y6AejqboiJ7MZCx0fahK2Vu5YC/qnNhhYsCLciI=-3",
    "MD5, TUWYT8P+sqybImg8SWdLVg==-3", "XXHASH64, ayttQcreH0Y=-3", "XXHASH3, UVuUI3/Ggbw=-3",
        "XXHASH128, Q1EeHS5XaSmrsqukUlh3yw==-3",
    "SHA512, 8dosSyfpp1UyyI6hqU1wiD/gratHmCMyEh0XttU4JU9ZzATqcL5wku0Zp0g60U+VQLQ6NGVJxKc75nUD7ZSDvw==-3"
  })
  void compositeVectors(ChecksumAlgorithm algorithm, String expected) {
    assertThat(Merge.composite(checksums(algorithm, PARTS))).hasToString(expected);
  }

  @ParameterizedTest
  @CsvSource({"CRC32, qSEQSA==", "CRC32C, eTdAQA==", "CRC64NVME, ZMNX55lZurA="})
  void fullObjectVectors(ChecksumAlgorithm algorithm, String expected) {
    assertThat(Merge.fullObject(checksums(algorithm, PARTS), sizes(PARTS))).hasToString(expected);
  }

  @Test
  void etagVectors() {
    ETag hello = Oracles.etag(Bytes.wire("hello"));
    assertThat(Merge.etag(PARTS.stream().map(Oracles::etag).toList()))
        .hasToString("4d45984fc3feb2ac9b22683c49674b56-3");
    assertThat(Merge.etag(List.of(hello))).hasToString("62109206880d38a4010a98e11243924a-1");
  }

  @SeededProperty
  void mergedCrcsEqualTheCrcOfTheJoinedData(
      @ForAll @IntRange(min = 1, max = 100_000) int length, @ForAll long seed) {
    byte[] data = Bytes.random(length, seed);
    List<byte[]> parts = Bytes.splitAtRandom(data, seed);
    parts.add(Math.floorMod(seed, parts.size() + 1), new byte[0]);
    for (ChecksumAlgorithm algorithm : List.of(CRC32, CRC32C, CRC64NVME)) {
      assertThat(Merge.fullObject(checksums(algorithm, parts), sizes(parts)))
          .isEqualTo(Oracles.checksum(algorithm, data));
    }
  }

  @Test
  void aPartMayBeLongerThanFourGibibytes() {
    var block = new byte[1 << 20];
    var whole = new java.util.zip.CRC32C();
    var second = new java.util.zip.CRC32C();
    whole.update(Bytes.wire("hello"));
    for (int i = 0; i < 4097; i++) {
      whole.update(block);
      second.update(block);
    }
    List<Checksum> parts =
        List.of(
            Oracles.checksum(CRC32C, Bytes.wire("hello")),
            Checksum.fromHex(CRC32C, "%08x".formatted(second.getValue())));

    assertThat(Merge.fullObject(parts, List.of(5L, 4097L << 20)).toHex())
        .isEqualTo("%08x".formatted(whole.getValue()));
  }

  @Test
  void refusesPartsThatWouldGiveAWrongResult() {
    ETag plain = Oracles.etag(new byte[0]);
    Checksum crc = Oracles.checksum(CRC32, new byte[0]);
    List<Runnable> misuses =
        List.of(
            () -> Merge.etag(List.of(plain, ETag.parse(plain + "-2"))),
            () -> Merge.etag(List.of(plain, ETag.parse("ab".repeat(48)))),
            () -> Merge.etag(List.of()),
            () -> Merge.composite(List.of(crc, Oracles.checksum(CRC32C, new byte[0]))),
            () -> Merge.composite(List.of(crc.asComposite(1))),
            () -> Merge.composite(List.of(Oracles.checksum(CRC64NVME, new byte[0]))),
            () -> Merge.fullObject(List.of(Oracles.checksum(SHA1, new byte[0])), List.of(0L)),
            () -> Merge.fullObject(List.of(crc), List.of(0L, 0L)),
            () -> Merge.fullObject(List.of(crc), List.of(-1L)));
    misuses.forEach(misuse -> assertThatIllegalArgumentException().isThrownBy(misuse::run));
  }
}
