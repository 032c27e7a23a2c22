package io.s3integrity.file;

import static java.util.Objects.requireNonNull;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ChecksumType;
import io.s3integrity.ETag;
import io.s3integrity.hash.Md5Lanes;
import io.s3integrity.internal.Require;
import io.s3integrity.internal.files.FileScheduler;
import io.s3integrity.internal.files.FileTask;
import io.s3integrity.internal.files.OpenFile;
import io.s3integrity.internal.files.PartLayout;
import io.s3integrity.internal.files.PartLayoutSearch;
import io.s3integrity.internal.files.PartSizeGuesses;
import io.s3integrity.internal.header.ETags;
import io.s3integrity.stream.Progress;
import io.s3integrity.verify.Expectations;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/**
 * Computes the ETags and checksums that S3 would give local files, and compares files with S3's
 * values. The values of a multipart upload depend on its part size, so it can also search for that.
 *
 * <pre>{@code
 * Path file = Path.of("video.mov");
 * ETag etag = FileHasher.create().hashParts(file, 8 << 20).etag(); // in parts of 8 MiB
 * OptionalLong partSize = FileHasher.create().findPartSize(file, etag).partSize();
 * }</pre>
 *
 * <p>Files and parts are spread over threads and {@link Md5Lanes}. An interrupt stops the work with
 * an {@link InterruptedIOException}. Immutable.
 *
 * <p>A file that grows or shrinks while its parts are read fails with an {@code IOException}.
 */
public final class FileHasher {
  private final int threads;
  private final Consumer<Progress> listener;
  private final Consumer<Progress> searchListener;
  private final List<Long> givenPartSizes;
  private final PartSizeGuesses.Limit searchLimit;

  private FileHasher(
      int threads,
      Consumer<Progress> listener,
      Consumer<Progress> searchListener,
      List<Long> givenPartSizes,
      PartSizeGuesses.Limit searchLimit) {
    this.threads = threads;
    this.listener = listener;
    this.searchListener = searchListener;
    this.givenPartSizes = givenPartSizes;
    this.searchLimit = searchLimit;
  }

  /** Returns a hasher that uses a thread for each processor. */
  public static FileHasher create() {
    return new FileHasher(
        Runtime.getRuntime().availableProcessors(),
        progress -> {},
        progress -> {},
        List.of(),
        PartSizeGuesses.Limit.DEFAULT);
  }

  /** Uses at most so many threads. */
  public FileHasher withThreads(int count) {
    Require.inRange(count, 1, Long.MAX_VALUE, "threads");
    return new FileHasher(count, listener, searchListener, givenPartSizes, searchLimit);
  }

  /**
   * Reports progress, from any thread but from one at a time. A search can end before its total.
   */
  public FileHasher withProgress(Consumer<Progress> listener) {
    return new FileHasher(
        threads, requireNonNull(listener), searchListener, givenPartSizes, searchLimit);
  }

  /**
   * Reports the progress of each search for a part size in {@link #hashAll}, which does not count
   * it with the files' own. A search is for the file whose outcome comes next.
   */
  public FileHasher withSearchProgress(Consumer<Progress> searchListener) {
    return new FileHasher(
        threads, listener, requireNonNull(searchListener), givenPartSizes, searchLimit);
  }

  /** Has a search for a part size try these sizes, in this order, in place of its own guesses. */
  public FileHasher withPartSizesToTry(List<Long> partSizes) {
    Require.that(!partSizes.isEmpty(), "No part sizes to try");
    partSizes.forEach(PartLayout::requirePartSize);
    return new FileHasher(threads, listener, searchListener, List.copyOf(partSizes), searchLimit);
  }

  /**
   * Shortens the search for a part size, for a caller who can ask the server instead. Beyond the
   * clients' defaults it then tries as many sizes as make so many bytes to hash, but at least one.
   */
  public FileHasher withSearchLimit(long bytes) {
    var limit = new PartSizeGuesses.Limit(Require.notNegative(bytes, "bytes"), 1);
    return new FileHasher(threads, listener, searchListener, givenPartSizes, limit);
  }

  /**
   * Hashes many files together, and gives their outcomes to the receiver in the jobs' order, on the
   * calling thread. A file that cannot be read fails only its own {@link HashedFile#result}.
   *
   * <pre>{@code
   * FileHasher.create().hashAll(
   *     files.stream().map(FileJob::whole).toList(),
   *     hashed -> System.out.println(hashed.result().etag() + "  " + hashed.file()));
   * }</pre>
   *
   * <p>It takes at most 4096 jobs ahead of the receiver and has at most 256 regular files open, so
   * there can be any number of jobs. The calling thread reads a pipe or device when its turn comes.
   * Progress has no total.
   *
   * <p>No further file is begun while about 32,768 parts' digests wait for the receiver. If the
   * jobs' iterator throws, the jobs before that get their outcomes first. However it ends, no
   * thread or open file is left behind, but opening a named pipe waits for its writer even after an
   * interrupt.
   */
  public <T> void hashAll(Iterable<FileJob<T>> jobs, HashedFile.Receiver<T> receiver)
      throws IOException {
    requireNonNull(receiver);
    new FileScheduler<T>(threads, counter(OptionalLong.empty(), listener))
        .run(
            tasks(jobs.iterator(), search(searchListener)),
            (file, outcome) -> receiver.accept(new HashedFile<>(file, outcome)));
  }

  /**
   * Hashes each part of a file with MD5 and these algorithms. An empty file is one empty part.
   *
   * @throws IllegalArgumentException if the part size gives more than 10000 parts
   */
  public MultipartDigests hashParts(Path file, long partSize, ChecksumAlgorithm... algorithms)
      throws IOException {
    MultipartDigests digests = result(FileJob.inParts(file, partSize, algorithms));
    if (digests.size() == 0) {
      listener.accept(new Progress(0, OptionalLong.of(0)));
    }
    return digests;
  }

  /**
   * Hashes each part of a stream in turn, and leaves it open.
   *
   * @throws IllegalArgumentException if the part size gives more than 10000 parts
   */
  public MultipartDigests hashParts(
      InputStream content, long partSize, ChecksumAlgorithm... algorithms) throws IOException {
    Expectations expectations = FileJob.computing(algorithms).build();
    return new MultipartDigests(
        PartLayout.into(partSize)
            .hash(content, expectations, counter(OptionalLong.empty(), listener)));
  }

  /**
   * Looks for the part size that gives a file this multipart ETag. Of the sizes that give its
   * number of parts, it tries common clients' defaults, then whole MiB, then whole MB. Beyond the
   * defaults it tries as many as make 64 GiB to hash, but at least 8 and at most 256.
   *
   * <p>The defaults are, in this order:
   *
   * <ol>
   *   <li>8, 5, 15, 16, 64, 10, 50, 100, 32, 128, 256, 512, 1024, 25, 528, 4768 and 5120 MiB
   *   <li>17,179,870 bytes, of the S3 console, and 80,213,616, of DuckDB
   *   <li>The size divided by 10,000, plus one byte, of the AWS SDK for Go
   * </ol>
   *
   * <p>The size of an even split comes last of all. The search allows for an empty last part, which
   * streaming clients send.
   *
   * @throws IllegalArgumentException if the ETag is not a multipart one
   */
  public PartSizeSearch findPartSize(Path file, ETag etag) throws IOException {
    return findPartSize(file, ETags.compositeMd5(etag));
  }

  /**
   * Looks for the part size that gives a file this composite checksum, as {@link
   * #findPartSize(Path, ETag)} does.
   *
   * @throws IllegalArgumentException if the checksum is not a composite
   */
  public PartSizeSearch findPartSize(Path file, Checksum composite) throws IOException {
    Require.that(composite.type() == ChecksumType.COMPOSITE, "Not a composite checksum");
    if (!Files.readAttributes(file, BasicFileAttributes.class).isRegularFile()) {
      throw new FileSystemException(file.toString(), null, "Not a regular file");
    }
    try (FileChannel channel = FileChannel.open(file)) {
      var open = new OpenFile(channel, channel.size());
      PartLayoutSearch search = search(listener);
      List<PartLayout> layouts =
          search.evenGuesses(open.size(), composite.partCount().orElseThrow());
      Optional<PartLayout> found = search.among(layouts, file, open, composite);
      List<PartLayout> tried =
          found.map(layout -> layouts.subList(0, layouts.indexOf(layout) + 1)).orElse(layouts);
      return new PartSizeSearch(
          found.stream().mapToLong(PartLayout::partSize).findFirst(),
          tried.stream().map(PartLayout::partSize).toList());
    }
  }

  /**
   * Tells whether a file is the object that S3 describes. For a multipart value it looks for the
   * part size as {@link #findPartSize(Path, ETag)} does, and also for one that doubles along the
   * way. {@link FileJob#comparing} does this for many files together.
   *
   * <pre>{@code
   * FileComparison comparison = hasher.compare(file, ExpectedContent.of(etag).withSize(size));
   * boolean same = comparison.verdict() == FileComparison.Verdict.MATCH;
   * }</pre>
   *
   * <p>ClickHouse doubles its part size after every 500 parts, and htslib after every 1112.
   *
   * @throws IllegalArgumentException if the part size gives more than 10000 parts, or if a pipe is
   *     to be compared with a value of several parts and no part size is given
   */
  public FileComparison compare(Path file, ExpectedContent expected) throws IOException {
    return result(FileJob.comparing(file, expected));
  }

  /**
   * Tells whether a stream is the object that S3 describes, and leaves it open. It is read once, so
   * no other part size than the given one is tried.
   *
   * @throws IllegalArgumentException if the value has several parts and no part size is given, or
   *     one that gives more than 10000 parts
   */
  public FileComparison compare(InputStream content, ExpectedContent expected) throws IOException {
    return new ComparisonPlan(Optional.empty(), expected, search(listener))
        .ofStream(content, counter(OptionalLong.empty(), listener));
  }

  private <T> T result(FileJob<T> job) throws IOException {
    long size = Files.size(job.file);
    LongConsumer progress =
        counter(size > 0 ? OptionalLong.of(size) : OptionalLong.empty(), listener);
    return new FileScheduler<T>(threads, progress)
        .results(List.of(job.newTask(search(listener))))
        .get(0);
  }

  private static <T> Iterator<FileTask<T>> tasks(
      Iterator<FileJob<T>> jobs, PartLayoutSearch search) {
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return jobs.hasNext();
      }

      @Override
      public FileTask<T> next() {
        return jobs.next().newTask(search);
      }
    };
  }

  private PartLayoutSearch search(Consumer<Progress> listener) {
    return new PartLayoutSearch(
        threads, givenPartSizes, searchLimit, total -> counter(OptionalLong.of(total), listener));
  }

  private static LongConsumer counter(OptionalLong total, Consumer<Progress> listener) {
    return new LongConsumer() {
      private long bytes;

      @Override
      public synchronized void accept(long more) {
        bytes += more;
        listener.accept(new Progress(bytes, total));
      }
    };
  }
}
