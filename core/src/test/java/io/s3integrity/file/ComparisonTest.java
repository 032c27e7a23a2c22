package io.s3integrity.file;

import static io.s3integrity.ChecksumAlgorithm.CRC32;
import static io.s3integrity.ChecksumAlgorithm.SHA1;
import static io.s3integrity.file.FileComparison.Verdict.CANNOT_TELL;
import static io.s3integrity.file.FileComparison.Verdict.MATCH;
import static io.s3integrity.file.FileComparison.Verdict.MISMATCH;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.s3integrity.Checksum;
import io.s3integrity.ETag;
import io.s3integrity.Oracles;
import io.s3integrity.stream.Progress;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.SeededProperty;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicLong;
import net.jqwik.api.ForAll;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ComparisonTest {
  private static final int MIB = 1 << 20;
  private static final FileHasher HASHER = FileHasher.create();
  private static final byte[] LARGE = Bytes.random(9 * MIB, 1);
  private static final ExpectedContent IN_5_MIB = inParts(LARGE, 5 * MIB);

  @TempDir Path dir;

  private static ExpectedContent inParts(byte[] content, int partSize) {
    return ExpectedContent.of(Oracles.multipartETag(Bytes.split(content, partSize)));
  }

  private Path file(byte[] content) throws IOException {
    return Files.write(dir.resolve("file"), content);
  }

  @SeededProperty
  void onlyTheSameBytesMatchAnyKindOfValue(
      @ForAll @IntRange(min = 1, max = 3000) int length,
      @ForAll @IntRange(min = 1, max = 1000) int partSize,
      @ForAll boolean knowsSize)
      throws IOException {
    byte[] data = Bytes.random(length, partSize);
    List<byte[]> parts = Bytes.split(data, partSize);
    Checksum composite = Oracles.composite(SHA1, parts);
    Path file = Files.createTempFile("compared", null);
    try {
      for (ExpectedContent value :
          List.of(
              ExpectedContent.of(ETag.parse(DigestUtils.md5Hex(data))),
              ExpectedContent.of(Oracles.multipartETag(parts)),
              ExpectedContent.of(Oracles.checksum(CRC32, data)),
              ExpectedContent.of(composite),
              ExpectedContent.of(Checksum.parse(SHA1, composite.toBase64())))) {
        ExpectedContent expected =
            (knowsSize ? value.withSize(length) : value).withPartSize(partSize);
        for (byte[] content :
            List.of(
                data,
                Bytes.flip(data, length / 2),
                Arrays.copyOf(data, length - 1),
                Arrays.copyOf(data, length + 1))) {
          assertThat(
                  List.of(
                      HASHER.compare(Files.write(file, content), expected),
                      HASHER.compare(Bytes.stream(content), expected)))
              .allMatch(each -> each.size() == content.length)
              .extracting(FileComparison::verdict)
              .containsOnly(Arrays.equals(content, data) ? MATCH : MISMATCH);
        }
      }
    } finally {
      Files.delete(file);
    }
  }

  @Test
  void anotherSizeNeedsNoReadingAndTheSameSizeIsNoMatch() throws IOException {
    var read = new AtomicLong();
    FileHasher hasher = HASHER.withProgress(progress -> read.set(progress.bytes()));
    Path file = file(LARGE);
    assertThat(hasher.compare(file, IN_5_MIB.withSize(9)).verdict()).isEqualTo(MISMATCH);
    assertThat(hasher.compare(file, ExpectedContent.ofSize(9)).verdict()).isEqualTo(MISMATCH);
    assertThat(hasher.compare(file, ExpectedContent.ofSize(9 * MIB)).verdict())
        .isEqualTo(CANNOT_TELL);
    assertThat(hasher.compare(file, ExpectedContent.of(ETag.parse("ab".repeat(32)))).verdict())
        .isEqualTo(CANNOT_TELL);
    assertThat(read).hasValue(0);
  }

  @Test
  void aChangedPartIsAMismatchOnlyWithAPartSizeThatCanBeTheObjects() throws IOException {
    ExpectedContent sized = IN_5_MIB.withSize(LARGE.length);
    Path file = file(LARGE);
    assertThat(HASHER.compare(file, sized).partSizes()).containsExactly(5L * MIB);
    assertThat(HASHER.compare(file, sized.withPartSize(8 * MIB)).verdict()).isEqualTo(MATCH);
    assertThat(HASHER.compare(file, IN_5_MIB.withPartSize(8 * MIB)).verdict()).isEqualTo(MISMATCH);
    file(Bytes.flip(LARGE, 7));
    assertThat(HASHER.compare(file, sized).verdict()).isEqualTo(CANNOT_TELL);
    assertThat(HASHER.compare(file, sized.withPartSize(MIB)).verdict()).isEqualTo(CANNOT_TELL);
    assertThat(HASHER.compare(file, sized.withPartSize(5 * MIB)).verdict()).isEqualTo(MISMATCH);
  }

  @Test
  void tooFewBytesForThePartsAreAMismatchUnlessTheObjectHasAsFew() throws IOException {
    ExpectedContent uneven = inParts(new byte[10], 7);
    Path file = file(new byte[10]);
    assertThat(HASHER.compare(file, uneven).verdict()).isEqualTo(MISMATCH);
    assertThat(HASHER.compare(file, uneven.withSize(10)).verdict()).isEqualTo(CANNOT_TELL);
    assertThat(HASHER.compare(file(new byte[5 * MIB]), uneven).verdict()).isEqualTo(CANNOT_TELL);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> HASHER.compare(Bytes.stream(new byte[10]), uneven));
  }

  @ParameterizedTest
  @ValueSource(ints = {500, 1112})
  void findsAPartSizeThatDoubles(int run) throws IOException {
    List<byte[]> parts = new ArrayList<>();
    for (int i = 0; i < 2 * run + 3; i++) {
      parts.add(Bytes.random(3 << (i / run), i));
    }
    parts.add(new byte[1]);
    FileComparison comparison =
        HASHER
            .withPartSizesToTry(List.of(3L))
            .compare(file(Bytes.join(parts)), ExpectedContent.of(Oracles.multipartETag(parts)));
    assertThat(comparison.verdict()).isEqualTo(MATCH);
    assertThat(comparison.partSizes()).containsExactly(3L, 6L, 12L);
  }

  @Test
  void thePartSizeThatFittedLastIsTriedFirst() throws IOException {
    // A search finds the even split of 14 bytes, and only the memory of it finds 7 in 10.
    byte[] even = Bytes.random(14, 1);
    byte[] odd = Bytes.random(10, 2);
    List<FileJob<FileComparison>> jobs = new ArrayList<>();
    for (byte[] content : List.of(odd, even)) {
      Path file = Files.write(dir.resolve("f" + jobs.size()), content);
      jobs.add(FileJob.comparing(file, inParts(content, 7).withSize(content.length)));
    }
    // More than are taken ahead, so that the last one begins after the second has ended.
    jobs.addAll(
        Collections.nCopies(4096, FileJob.comparing(dir.resolve("f0"), ExpectedContent.ofSize(0))));
    jobs.add(jobs.get(0));
    List<FileComparison.Verdict> verdicts = new ArrayList<>();
    HASHER.hashAll(jobs, hashed -> verdicts.add(hashed.result().verdict()));
    assertThat(verdicts).startsWith(CANNOT_TELL, MATCH, MISMATCH).endsWith(MISMATCH, MATCH);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "-1", "-2"})
  void anETagOfZerosIsAPlaceholder(String suffix) throws IOException {
    ExpectedContent placeholder = ExpectedContent.of(ETag.parse("0".repeat(32) + suffix));
    assertThat(HASHER.compare(file(new byte[10]), placeholder).verdict()).isEqualTo(CANNOT_TELL);
  }

  @Test
  void aLimitedSearchStillTriesTheDefaultsAndOneOtherSize() throws IOException {
    FileHasher limited = HASHER.withSearchLimit(0);
    Path file = file(LARGE);
    assertThat(limited.compare(file, IN_5_MIB).verdict()).isEqualTo(MATCH);
    assertThat(limited.compare(file, inParts(LARGE, 6 * MIB)).verdict()).isEqualTo(MATCH);
    ExpectedContent further = inParts(LARGE, 7 * MIB);
    assertThat(limited.compare(file, further).verdict()).isEqualTo(CANNOT_TELL);
    assertThat(HASHER.withSearchLimit(18 * MIB).compare(file, further).verdict()).isEqualTo(MATCH);
  }

  @Test
  void aSearchAmongManyFilesHasItsOwnProgress() throws IOException {
    List<Progress> files = new ArrayList<>();
    List<Progress> search = new ArrayList<>();
    HASHER
        .withSearchProgress(search::add)
        .withProgress(files::add)
        .withPartSizesToTry(List.of(8L * MIB, 7L * MIB, 6L * MIB))
        .hashAll(List.of(FileJob.comparing(file(LARGE), IN_5_MIB)), HashedFile::result);
    assertThat(files).last().isEqualTo(new Progress(9 * MIB, OptionalLong.empty()));
    assertThat(search).last().isEqualTo(new Progress(18 * MIB, OptionalLong.of(18 * MIB)));
  }
}
