package io.s3integrity;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.hash.Hasher;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.SeededProperty;
import java.nio.ByteBuffer;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ChecksumAlgorithmTest {
  private static final String PUBLISHED =
      """
      CRC32, AAAAAA==, y/Q5Jg==, COMPOSITE, 2
      CRC32C, AAAAAA==, 4waSgw==, COMPOSITE, 2
      CRC64NVME, AAAAAAAAAAA=, rosUhgp5mIg=, FULL_OBJECT, 1
      SHA1, 2jmj7l5rSw0yVb/vlWAYkK/YBwk=, 98O8HYCOBHMq32eZZczDTKeuNEE=, COMPOSITE, 1
      SHA256, 47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU=, FeKw08M4keuw8e9gnsQZQgwg4yDOlMZfvIwzEkSOsiU=, COMPOSITE, 1
      SHA512, z4PhNX7vuL3xVChQ1m2AB9Yg5AULVxXcg/SpIdNs6c5H0NE8XYXysP+DGNKHfuwvY7kxvUdBeoGlODJ6+SfaPg==, 2eZ2LdHI6vbWGzxhkvxAjU1tXxF20MKRabwk5xw/J0rSf81YEbMT1oH35V7ALXPUmclUVba1u1A6z1dPuo/+hQ==, COMPOSITE, 1
      MD5, 1B2M2Y8AsgTpgAmY7PhCfg==, JfnnlDI7RTiF9RgfG2JNCw==, COMPOSITE, 1
      XXHASH64, 70bbN1HY6Zk=, jLhB20DmroM=, COMPOSITE, 1
      XXHASH3, LQaABTjTlMI=, ctyxi2ehff8=, COMPOSITE, 1
      XXHASH128, maoG0wFHmNhgAcMkRo1Jfw==, MxGUd+3l3NXpcWQnaB1YYA==, COMPOSITE, 1
      """;

  @ParameterizedTest
  @EnumSource
  void hasARowOfPublishedValues(ChecksumAlgorithm algorithm) {
    assertThat(PUBLISHED.lines().map(row -> row.split(",", 2)[0])).contains(algorithm.name());
  }

  @ParameterizedTest
  @CsvSource(textBlock = PUBLISHED)
  void hasThePublishedValuesAndTypes(
      ChecksumAlgorithm algorithm, String empty, String digits, ChecksumType type, int types) {
    assertThat(Checksum.compute(algorithm, new byte[0])).hasToString(empty);
    assertThat(Checksum.compute(algorithm, Bytes.wire("123456789"))).hasToString(digits);
    assertThat(algorithm.defaultMultipartType()).isEqualTo(type);
    assertThat(algorithm.multipartTypes()).contains(type).hasSize(types);
  }

  @SeededProperty
  void everyAlgorithmAgreesWithAnotherImplementationAtAnySplit(
      @ForAll @IntRange(max = 200_000) int length, @ForAll long seed) {
    byte[] data = Bytes.random(length, seed);
    var random = new Random(seed);
    for (ChecksumAlgorithm algorithm : ChecksumAlgorithm.values()) {
      Hasher hasher = algorithm.newHasher();
      for (byte[] piece : Bytes.splitAtRandom(data, random.nextLong())) {
        ByteBuffer buffer = Bytes.anyBuffer(piece, random);
        hasher.update(buffer);
        assertThat(buffer.remaining()).isZero();
        if (random.nextInt(20) == 0) {
          assertThat(hasher.digest()).hasSize(algorithm.length());
        }
      }
      assertThat(hasher.digest()).as("%s", algorithm).isEqualTo(Oracles.digest(algorithm, data));
    }
  }

  @Test
  void knowsItsNames() {
    assertThat(ChecksumAlgorithm.XXHASH3.headerName()).isEqualTo("x-amz-checksum-xxhash3");
    assertThat(ChecksumAlgorithm.XXHASH3.xmlElement()).isEqualTo("ChecksumXXHASH3");
    assertThat(ChecksumAlgorithm.fromName("crc32c")).contains(ChecksumAlgorithm.CRC32C);
    assertThat(ChecksumAlgorithm.fromHeaderName("X-Amz-Checksum-Sha1"))
        .contains(ChecksumAlgorithm.SHA1);
    assertThat(ChecksumAlgorithm.fromName("crc16")).isEmpty();
  }
}
