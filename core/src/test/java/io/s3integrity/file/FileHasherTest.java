package io.s3integrity.file;

import static io.s3integrity.ChecksumAlgorithm.CRC32;
import static io.s3integrity.ChecksumAlgorithm.CRC64NVME;
import static io.s3integrity.ChecksumAlgorithm.SHA1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.s3integrity.ChecksumType;
import io.s3integrity.ETag;
import io.s3integrity.Oracles;
import io.s3integrity.internal.files.PartSizeGuesses;
import io.s3integrity.stream.Progress;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.SeededProperty;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import net.jqwik.api.ForAll;
import net.jqwik.api.Tag;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("lanes")
@org.junit.jupiter.api.Tag("lanes")
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class FileHasherTest {
  private static final int MIB = 1 << 20;
  private static final byte[] LARGE = Bytes.random(21 * MIB + 5, 1);

  @TempDir Path dir;

  private Path file(byte[] content) throws IOException {
    return Files.write(dir.resolve("file"), content);
  }

  @SeededProperty
  void filesAndStreamsGiveTheOraclesValuesForAnyCut(
      @ForAll @IntRange(max = 600_000) int length,
      @ForAll @IntRange(min = 60, max = 200_000) int partSize,
      @ForAll @IntRange(min = 1, max = 4) int threads)
      throws IOException {
    byte[] data = Bytes.random(length, partSize);
    List<byte[]> parts = length == 0 ? List.of(data) : Bytes.split(data, partSize);
    FileHasher hasher = FileHasher.create().withThreads(threads);
    Path file = Files.write(Files.createTempFile("parts", null), data);
    try {
      for (MultipartDigests digests :
          List.of(
              hasher.hashParts(file, partSize, SHA1, CRC64NVME),
              hasher.hashParts(
                  Bytes.stream(Bytes.splitAtRandom(data, 1)), partSize, SHA1, CRC64NVME))) {
        assertThat(digests.size()).isEqualTo(length);
        assertThat(digests.etag()).isEqualTo(Oracles.multipartETag(parts));
        assertThat(digests.checksum(SHA1, ChecksumType.COMPOSITE))
            .isEqualTo(Oracles.composite(SHA1, parts));
        assertThat(digests.checksum(CRC64NVME, ChecksumType.FULL_OBJECT))
            .isEqualTo(Oracles.checksum(CRC64NVME, data));
      }
    } finally {
      Files.delete(file);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {5 * MIB, 8 * MIB, 15 * MIB, 7 * MIB, 19 * MIB, 6_000_000, 20_000_000})
  void findsDefaultsAndWholeSizes(int partSize) throws IOException {
    List<byte[]> parts = Bytes.split(LARGE, partSize);
    Path file = file(LARGE);
    assertThat(FileHasher.create().findPartSize(file, Oracles.multipartETag(parts)).partSize())
        .hasValue(partSize);
    assertThat(FileHasher.create().findPartSize(file, Oracles.composite(CRC32, parts)).partSize())
        .hasValue(partSize);
  }

  @Test
  void anOddSizeIsFoundOnlyWhenItIsGiven() throws IOException {
    ETag etag = Oracles.multipartETag(Bytes.split(LARGE, 8 * MIB + 1));
    Path file = file(LARGE);
    PartSizeSearch search = FileHasher.create().findPartSize(file, etag);
    assertThat(search.partSize()).isEmpty();
    assertThat(search.tried()).startsWith(8L * MIB, 10L * MIB, 9L * MIB, 8_000_000L);
    assertThat(
            FileHasher.create()
                .withPartSizesToTry(List.of(1L, 8L * MIB + 1))
                .findPartSize(file, etag))
        .isEqualTo(new PartSizeSearch(OptionalLong.of(8 * MIB + 1), List.of(8L * MIB + 1)));
  }

  @Test
  void findsASinglePartAndAnEmptyLastPart() throws IOException {
    byte[] data = Arrays.copyOf(LARGE, 5 * MIB);
    assertThat(
            FileHasher.create()
                .findPartSize(file(data), Oracles.multipartETag(List.of(data)))
                .partSize())
        .isPresent();
    assertThat(
            FileHasher.create()
                .findPartSize(file(data), Oracles.multipartETag(List.of(data, new byte[0])))
                .partSize())
        .hasValue(5 * MIB);
    assertThat(
            FileHasher.create()
                .findPartSize(file(new byte[0]), Oracles.multipartETag(List.of(new byte[0])))
                .partSize())
        .isPresent();
  }

  @ParameterizedTest
  @ValueSource(longs = {17_179_870, 80_213_616, 25L * MIB, 528L * MIB, 4768L * MIB, 5120L * MIB})
  void knowsThePartSizesOfClients(long partSize) {
    assertThat(
            PartSizeGuesses.guesses(partSize + 1, 2, PartSizeGuesses.Limit.DEFAULT).subList(0, 8))
        .contains(partSize);
  }

  @Test
  void knowsHowTheGoSdkStaysWithinTenThousandParts() {
    assertThat(PartSizeGuesses.guesses(100_000_000_000L, 10_000, PartSizeGuesses.Limit.DEFAULT))
        .contains(10_000_001L);
  }

  @Test
  void aFileThatGrowsGivesNoValueForItsFirstBytes() throws IOException {
    Path file = file(LARGE);
    ETag etag = Oracles.multipartETag(Bytes.split(LARGE, 8 * MIB));
    var appended = new AtomicBoolean();
    FileHasher appending =
        FileHasher.create()
            .withProgress(
                any -> {
                  try {
                    if (!appended.getAndSet(true)) {
                      Files.write(file, new byte[1], StandardOpenOption.APPEND);
                    }
                  } catch (IOException e) {
                    throw new UncheckedIOException(e);
                  }
                });
    assertThatThrownBy(() -> appending.findPartSize(file, etag)).hasMessageContaining("longer");
    appended.set(false);
    assertThatThrownBy(() -> appending.hashParts(file, MIB)).hasMessageContaining("longer");
  }

  @Test
  void theSearchIsBounded() {
    assertThat(PartSizeGuesses.guesses(10L << 30, 2, PartSizeGuesses.Limit.DEFAULT)).hasSize(1 + 8);
    assertThat(PartSizeGuesses.guesses(250L << 20, 2, PartSizeGuesses.Limit.DEFAULT))
        .hasSizeLessThanOrEqualTo(256 + 1);
  }

  @Test
  void moreThanTenThousandPartsAreRefused() throws IOException {
    assertThat(FileHasher.create().hashParts(Bytes.stream(new byte[10_000]), 1).parts())
        .hasSize(10_000);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> FileHasher.create().hashParts(Bytes.stream(new byte[10_001]), 1));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> FileHasher.create().hashParts(file(new byte[10_001]), 1));
  }

  @Test
  void progressReachesTheSizeAndAListenersFailureStopsTheWork() throws IOException {
    var last = new AtomicReference<Progress>();
    FileHasher.create().withProgress(last::set).hashParts(file(LARGE), MIB);
    assertThat(last).hasValue(new Progress(LARGE.length, OptionalLong.of(LARGE.length)));
    FileHasher failing =
        FileHasher.create()
            .withProgress(
                progress -> {
                  throw new CancellationException("enough");
                });
    assertThatThrownBy(() -> failing.hashParts(file(LARGE), MIB)).hasMessage("enough");
  }

  @Test
  void anEmptyFileReportsThatItIsDone() throws IOException {
    var last = new AtomicReference<Progress>();
    FileHasher.create().withProgress(last::set).hashParts(file(new byte[0]), MIB);
    assertThat(last).hasValue(new Progress(0, OptionalLong.of(0)));
  }

  @Test
  void aSourceThatGivesNothingForEverFails() {
    InputStream idle =
        new ByteArrayInputStream(new byte[1]) {
          @Override
          public synchronized int read(byte[] buffer, int offset, int length) {
            return 0;
          }
        };
    assertThatThrownBy(() -> FileHasher.create().hashParts(idle, MIB))
        .hasMessageContaining("gives no bytes");
  }

  @Test
  void aListenersCheckedExceptionStopsTheWork() {
    var timeout = new TimeoutException();
    FileHasher failing = FileHasher.create().withProgress(progress -> throwAsKotlinCan(timeout));
    assertThatThrownBy(() -> failing.hashParts(file(LARGE), MIB)).hasCause(timeout);
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aSearchStaysWithTheFileThatItOpened() throws IOException {
    Path file = file(LARGE);
    File other = Files.write(dir.resolve("other"), new byte[LARGE.length]).toFile();
    FileHasher replacing = FileHasher.create().withProgress(any -> other.renameTo(file.toFile()));
    ETag etag = Oracles.multipartETag(Bytes.split(LARGE, 9 * MIB));
    assertThat(replacing.findPartSize(file, etag).partSize()).hasValue(9 * MIB);
    assertThat(other).doesNotExist();
  }

  @SuppressWarnings("unchecked")
  private static <T extends Throwable> void throwAsKotlinCan(Throwable checked) throws T {
    throw (T) checked;
  }
}
