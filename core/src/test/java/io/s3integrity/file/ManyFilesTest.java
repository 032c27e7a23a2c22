package io.s3integrity.file;

import static io.s3integrity.ChecksumAlgorithm.CRC64NVME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.s3integrity.ChecksumType;
import io.s3integrity.Oracles;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.SeededProperty;
import io.s3integrity.verify.VerifiedPayload;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Tag;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@Tag("lanes")
@org.junit.jupiter.api.Tag("lanes")
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ManyFilesTest {
  private static final byte[] CONTENT = Bytes.random(300_000, 1);

  @TempDir Path dir;

  private static <T> List<HashedFile<T>> hashAll(FileHasher hasher, List<FileJob<T>> jobs)
      throws IOException {
    Thread caller = Thread.currentThread();
    List<HashedFile<T>> results = new ArrayList<>();
    hasher.hashAll(
        jobs,
        result -> {
          assertThat(Thread.currentThread()).isSameAs(caller);
          results.add(result);
        });
    assertThat(results).hasSameSizeAs(jobs);
    return results;
  }

  private static List<HashedFile<VerifiedPayload>> hashWhole(Path... files) throws IOException {
    return hashAll(FileHasher.create(), Stream.of(files).map(FileJob::whole).toList());
  }

  private Path file() throws IOException {
    return Files.write(dir.resolve("file"), CONTENT);
  }

  @SeededProperty
  void eachFileGetsTheOraclesValuesInOrder(
      @ForAll @Size(max = 50) List<@IntRange(max = 200_000) Integer> lengths,
      @ForAll @IntRange(min = 5000, max = 150_000) int partSize,
      @ForAll @IntRange(min = 1, max = 4) int threads)
      throws IOException {
    List<Path> files = new ArrayList<>();
    try {
      for (int length : lengths) {
        files.add(
            Files.write(Files.createTempFile("many", null), Bytes.random(length, files.size())));
      }
      FileHasher hasher = FileHasher.create().withThreads(threads);
      var whole = hashAll(hasher, files.stream().map(f -> FileJob.whole(f, CRC64NVME)).toList());
      var cut =
          hashAll(
              hasher, files.stream().map(f -> FileJob.inParts(f, partSize, CRC64NVME)).toList());
      for (int i = 0; i < files.size(); i++) {
        byte[] data = Files.readAllBytes(files.get(i));
        assertThat(whole.get(i).file()).isEqualTo(files.get(i));
        assertThat(whole.get(i).result().etag()).hasToString(DigestUtils.md5Hex(data));
        assertThat(cut.get(i).result().etag())
            .isEqualTo(
                Oracles.multipartETag(
                    data.length == 0 ? List.of(data) : Bytes.split(data, partSize)));
        assertThat(cut.get(i).result().checksum(CRC64NVME, ChecksumType.FULL_OBJECT))
            .isEqualTo(whole.get(i).result().checksum(CRC64NVME).orElseThrow())
            .isEqualTo(Oracles.checksum(CRC64NVME, data));
      }
    } finally {
      for (Path file : files) {
        Files.delete(file);
      }
    }
  }

  @Test
  void aFileThatFailsLeavesTheOthersAlone() throws IOException {
    var results =
        hashAll(
            FileHasher.create(),
            List.of(
                FileJob.inParts(dir.resolve("none"), 100_000),
                FileJob.inParts(dir, 100_000),
                FileJob.inParts(file(), 1),
                FileJob.inParts(file(), 100_000)));
    assertThatThrownBy(results.get(0)::result).isInstanceOf(NoSuchFileException.class);
    assertThatThrownBy(results.get(1)::result).hasMessageContaining("Is a directory");
    assertThatIllegalArgumentException().isThrownBy(results.get(2)::result);
    assertThat(results.get(3).result().etag())
        .isEqualTo(Oracles.multipartETag(Bytes.split(CONTENT, 100_000)));
  }

  @Test
  void aFileThatShrinksUnderItsPartsHasNoResult() throws IOException {
    Path file = file();
    FileHasher cutting =
        FileHasher.create()
            .withThreads(1)
            .withProgress(
                progress -> {
                  try (var open = new RandomAccessFile(file.toFile(), "rw")) {
                    open.setLength(150_000);
                  } catch (IOException e) {
                    throw new UncheckedIOException(e);
                  }
                });
    assertThatThrownBy(hashAll(cutting, List.of(FileJob.inParts(file, 100_000))).get(0)::result)
        .hasMessageContaining("became shorter");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void readsAFileThatReportsNoSize() throws IOException {
    Path file = Path.of("/proc/version");
    byte[] content = Files.readAllBytes(file);
    assertThat(hashWhole(file).get(0).result().etag()).hasToString(DigestUtils.md5Hex(content));
    assertThat(FileHasher.create().hashParts(file, 10).etag())
        .isEqualTo(Oracles.multipartETag(Bytes.split(content, 10)));
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void readsPipesInTurnSinceOneWriterMayFillThemInTurn() throws Exception {
    Path first = dir.resolve("first");
    Path second = dir.resolve("second");
    new ProcessBuilder("mkfifo", first.toString(), second.toString()).start().waitFor();
    var writer =
        new FutureTask<>(
            () -> List.of(Files.write(first, CONTENT), Files.writeString(second, "hello")));
    new Thread(writer).start();
    var results = hashWhole(first, file(), second);
    assertThat(results.get(0).result().etag()).hasToString(DigestUtils.md5Hex(CONTENT));
    assertThat(results.get(2).result().etag()).hasToString(DigestUtils.md5Hex("hello"));
  }

  @Test
  void takesOnlySoManyJobsAheadOfTheResults() throws IOException {
    Path file = Files.writeString(dir.resolve("file"), "hello");
    var taken = new AtomicInteger();
    var given = new AtomicInteger();
    Supplier<FileJob<VerifiedPayload>> next =
        () -> {
          assertThat(taken.incrementAndGet() - given.get()).isLessThanOrEqualTo(4096);
          return FileJob.whole(file);
        };
    FileHasher.create()
        .hashAll(
            () -> Stream.generate(next).limit(10_000).iterator(),
            result -> given.incrementAndGet());
    assertThat(given).hasValue(10_000);
  }

  @Test
  void hashesNoFurtherWhileManyPartsAwaitTheCaller() throws IOException {
    Path file = Files.write(dir.resolve("file"), new byte[10_000]);
    var given = new AtomicLong();
    var ahead = new AtomicLong();
    FileHasher.create()
        .withThreads(1)
        .withProgress(done -> ahead.accumulateAndGet(done.bytes() - given.get(), Math::max))
        .hashAll(
            Collections.nCopies(12, FileJob.inParts(file, 1)),
            result -> {
              if (given.get() == 0) {
                awaitIdleWorkers();
              }
              given.addAndGet(10_000);
            });
    assertThat(ahead.get()).isBetween(10_000L, 60_000L);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void opensOnlySoManyFilesAndClosesThemWhenStopped() throws IOException {
    Path file = file().toRealPath();
    var most = new AtomicLong();
    var blocks = new AtomicInteger();
    FileHasher stopping =
        FileHasher.create()
            .withThreads(400)
            .withProgress(
                progress -> {
                  if (blocks.incrementAndGet() == 1) {
                    // Every other worker opens a file if it may, and then waits to report too.
                    while (workers().count() < 399) {
                      LockSupport.parkNanos(1_000_000);
                    }
                    awaitIdleWorkers();
                    most.set(timesOpen(file));
                    throw new CancellationException("enough");
                  }
                });
    assertThatThrownBy(() -> hashAll(stopping, Collections.nCopies(1000, FileJob.whole(file))))
        .hasMessage("enough");
    assertThat(most.get()).isLessThanOrEqualTo(256).isPositive();
    assertThat(timesOpen(file)).isZero();
    assertThat(workers()).isEmpty();
  }

  @Test
  void anInterruptOrTheConsumersFailureStopsTheWork() throws IOException {
    var jobs = Collections.nCopies(100, FileJob.whole(file()));
    assertThatThrownBy(
            () -> FileHasher.create().hashAll(jobs, result -> Thread.currentThread().interrupt()))
        .isInstanceOf(InterruptedIOException.class);
    assertThat(Thread.interrupted()).isTrue();
    assertThatThrownBy(
            () ->
                FileHasher.create()
                    .hashAll(
                        jobs,
                        result -> {
                          throw new IOException("Disk full");
                        }))
        .hasMessage("Disk full");
    assertThat(workers()).isEmpty();
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void anInterruptStopsTheReadingOfADevice() {
    FileHasher interrupting =
        FileHasher.create().withProgress(progress -> Thread.currentThread().interrupt());
    assertThatThrownBy(() -> hashAll(interrupting, List.of(FileJob.whole(Path.of("/dev/zero")))))
        .isInstanceOf(InterruptedIOException.class);
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void theJobsBeforeAFailureOfTheirSourceGetTheirOutcomes() throws IOException {
    Path file = file();
    var given = new AtomicInteger();
    var taken = new AtomicInteger();
    Supplier<FileJob<VerifiedPayload>> next =
        () -> {
          if (taken.incrementAndGet() > 50) {
            throw new UncheckedIOException(new IOException("Cannot list"));
          }
          return FileJob.whole(file);
        };
    assertThatThrownBy(
            () ->
                FileHasher.create()
                    .hashAll(
                        () -> Stream.generate(next).iterator(), result -> given.incrementAndGet()))
        .hasMessageContaining("Cannot list");
    assertThat(given).hasValue(50);
  }

  @Test
  void readsAFileSystemThatHasNoChannels() throws IOException {
    Path file = Path.of(URI.create("jrt:/java.base/java/lang/Object.class"));
    assertThat(hashWhole(file).get(0).result().etag())
        .hasToString(DigestUtils.md5Hex(Files.readAllBytes(file)));
  }

  @Test
  void stoppingLeavesTheCallersZipFileOpen() throws IOException {
    Path archive = dir.resolve("archive.zip");
    try (var zip = FileSystems.newFileSystem(archive, Map.of("create", true))) {
      Files.write(zip.getPath("file"), CONTENT);
    }
    try (var zip = FileSystems.newFileSystem(archive)) {
      var jobs = Collections.nCopies(100, FileJob.whole(zip.getPath("file")));
      HashedFile.Receiver<VerifiedPayload> refusing =
          result -> {
            throw new IOException("Enough");
          };
      for (int i = 0; i < 5; i++) {
        assertThatThrownBy(() -> FileHasher.create().hashAll(jobs, refusing)).hasMessage("Enough");
      }
      assertThat(Files.readAllBytes(zip.getPath("file"))).isEqualTo(CONTENT);
    }
  }

  private static Stream<Thread> workers() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(each -> each.getName().equals("s3-integrity-file-hasher"))
        .filter(each -> !each.equals(Thread.currentThread()));
  }

  private static void awaitIdleWorkers() {
    while (workers().anyMatch(each -> each.getState() == Thread.State.RUNNABLE)) {
      LockSupport.parkNanos(1_000_000);
    }
  }

  private static long timesOpen(Path file) {
    try (Stream<Path> descriptors = Files.list(Path.of("/proc/self/fd"))) {
      return descriptors.filter(each -> leadsTo(each, file)).count();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static boolean leadsTo(Path link, Path file) {
    try {
      return Files.readSymbolicLink(link).equals(file);
    } catch (IOException closedMeanwhile) {
      return false;
    }
  }
}
