package io.s3integrity.stream;

import static io.s3integrity.ChecksumAlgorithm.CRC32;
import static io.s3integrity.ChecksumAlgorithm.SHA1;
import static io.s3integrity.ChecksumAlgorithm.SHA256;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.Oracles;
import io.s3integrity.error.ChecksumMismatchException;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.SizeMismatchException;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.SeededProperty;
import io.s3integrity.verify.Expectations;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;

class DigestsTest {
  @SeededProperty
  void everySourceGivesTheOraclesDigests(
      @ForAll @IntRange(max = 100_000) int length, @ForAll Set<ChecksumAlgorithm> wanted)
      throws IOException {
    byte[] data = Bytes.random(length, length);
    ChecksumAlgorithm[] algorithms = wanted.toArray(ChecksumAlgorithm[]::new);
    Map<ChecksumAlgorithm, Checksum> expected =
        wanted.stream()
            .collect(Collectors.toMap(each -> each, each -> Oracles.checksum(each, data)));
    Path file = Files.write(Files.createTempFile("digests", null), data);
    try (FileChannel channel = FileChannel.open(file)) {
      assertThat(
              List.of(
                  Digests.of(data, algorithms),
                  Digests.of(Bytes.stream(data), algorithms),
                  Digests.of(channel, algorithms),
                  Digests.of(file, algorithms)))
          .containsOnly(expected);
    } finally {
      Files.delete(file);
    }
  }

  @Test
  void verifyChecksEveryDigest() throws IOException {
    byte[] data = Bytes.wire("hello");
    assertThat(
            Digests.verify(
                    Bytes.stream(data), Oracles.checksum(SHA1, data), Oracles.checksum(CRC32, data))
                .size())
        .isEqualTo(5);
    assertThatThrownBy(
            () ->
                Digests.verify(
                    Bytes.stream(data),
                    Oracles.checksum(SHA1, data),
                    Oracles.checksum(CRC32, new byte[1])))
        .isInstanceOf(ChecksumMismatchException.class);
  }

  @SeededProperty
  void closeChecksWhatWasNotRead(
      @ForAll @IntRange(min = 1, max = 100_000) int length, @ForAll long seed) throws IOException {
    byte[] data = Bytes.random(length, seed);
    int wanted = new Random(seed).nextInt(length);
    Expectations expected =
        Expectations.builder().size(length).checksum(Oracles.checksum(SHA256, data)).build();
    var good = VerifyOnCloseInputStream.of(Bytes.stream(data), expected);
    assertThat(good.readNBytes(wanted)).isEqualTo(Arrays.copyOf(data, wanted));
    good.close();
    assertThat(good.result().etag()).isEqualTo(Oracles.etag(data));
    for (byte[] bad :
        List.of(
            Bytes.flip(data, length - 1),
            Arrays.copyOf(data, length + 1),
            Arrays.copyOf(data, length - 1))) {
      assertThatThrownBy(
              () -> {
                try (var in = VerifyOnCloseInputStream.of(Bytes.stream(bad), expected)) {
                  in.readNBytes(wanted);
                }
              })
          .isInstanceOf(IntegrityException.class);
    }
  }

  @Test
  void aFailedReadIsNotThrownAgainByClose() {
    assertThatThrownBy(
            () -> {
              try (var in =
                  VerifyOnCloseInputStream.of(
                      Bytes.stream(new byte[1]), Expectations.builder().size(2).build())) {
                in.readAllBytes();
              }
            })
        .isInstanceOf(SizeMismatchException.class)
        .hasNoSuppressedExceptions();
  }

  @SeededProperty
  void contentIdsParseBack(@ForAll byte[] data) throws IOException {
    String text = "sha256-" + DigestUtils.sha256Hex(data);
    ContentId id = ContentId.of(data);
    assertThat(id)
        .hasToString(text)
        .isEqualTo(ContentId.of(Bytes.stream(data)))
        .isEqualTo(ContentId.parse(" " + text.toUpperCase(Locale.ROOT) + "\n"));
    assertThat(id.toShortString()).isEqualTo(text.substring(0, 19));
    assertThat(ContentId.tryParse(id.toShortString())).isEmpty();
  }
}
