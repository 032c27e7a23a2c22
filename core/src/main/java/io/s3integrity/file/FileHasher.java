package io.s3integrity.file;

import static java.util.Objects.requireNonNull;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ChecksumType;
import io.s3integrity.ETag;
import io.s3integrity.hash.Md5Lanes;
import io.s3integrity.internal.Require;
import io.s3integrity.internal.S3Limits;
import io.s3integrity.internal.header.ETags;
import io.s3integrity.object.ByteRange;
import io.s3integrity.stream.ObservedInputStream;
import io.s3integrity.stream.Progress;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.PayloadVerifier;
import io.s3integrity.verify.VerifiedPayload;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/**
 * Hashes files as a multipart upload would cut them, with the parts spread over threads and {@link
 * Md5Lanes}. Immutable. An interrupt stops the work with an {@link InterruptedIOException}.
 *
 * <pre>{@code
 * ETag etag = FileHasher.create().hashParts(file, 8 << 20).etag();
 * OptionalLong partSize = FileHasher.create().findPartSize(file, etag).partSize();
 * }</pre>
 */
public final class FileHasher {
  private final int threads;
  private final Consumer<Progress> listener;
  private final List<Long> givenPartSizes;

  private FileHasher(int threads, Consumer<Progress> listener, List<Long> givenPartSizes) {
    this.threads = threads;
    this.listener = listener;
    this.givenPartSizes = givenPartSizes;
  }

  /** Returns a hasher that uses a thread for each processor. */
  public static FileHasher create() {
    return new FileHasher(Runtime.getRuntime().availableProcessors(), progress -> {}, List.of());
  }

  /** Uses at most so many threads. */
  public FileHasher withThreads(int count) {
    Require.inRange(count, 1, Long.MAX_VALUE, "threads");
    return new FileHasher(count, listener, givenPartSizes);
  }

  /**
   * Reports progress, from any thread but from one at a time. A search can end before its total.
   */
  public FileHasher withProgress(Consumer<Progress> listener) {
    return new FileHasher(threads, requireNonNull(listener), givenPartSizes);
  }

  /** Has {@code findPartSize} try these sizes, in this order, in place of its own guesses. */
  public FileHasher withPartSizesToTry(List<Long> partSizes) {
    Require.that(!partSizes.isEmpty(), "No part sizes to try");
    partSizes.forEach(FileHasher::requirePartSize);
    return new FileHasher(threads, listener, List.copyOf(partSizes));
  }

  /**
   * Hashes each part of a file with MD5 and these algorithms. An empty file is one empty part.
   *
   * @throws IllegalArgumentException if the part size gives more than 10000 parts
   */
  public MultipartDigests hashParts(Path file, long partSize, ChecksumAlgorithm... algorithms)
      throws IOException {
    requirePartSize(partSize);
    if (!Files.isRegularFile(file)) {
      try (InputStream content = Files.newInputStream(file)) {
        return hashParts(content, partSize, algorithms);
      }
    }
    try (FileChannel channel = FileChannel.open(file)) {
      long size = channel.size();
      long count = PartSizes.count(size, partSize);
      if (count > S3Limits.MAX_PARTS) {
        throw tooManyParts(partSize);
      }
      var slices = new SliceHasher(channel, threads, counter(size));
      return new MultipartDigests(
          slices.hash(PartSizes.cut(size, partSize, (int) count), computing(algorithms).build()));
    }
  }

  /**
   * Hashes each part of a stream in turn, and leaves it open.
   *
   * @throws IllegalArgumentException if the part size gives more than 10000 parts
   */
  public MultipartDigests hashParts(
      InputStream content, long partSize, ChecksumAlgorithm... algorithms) throws IOException {
    requirePartSize(partSize);
    Expectations expectations = computing(algorithms).build();
    InputStream in =
        ObservedInputStream.of(content, (block, progress) -> listener.accept(progress));
    List<VerifiedPayload> parts = new ArrayList<>();
    var part = PayloadVerifier.of(expectations);
    var block = new byte[SliceHasher.BLOCK];
    for (int count; (count = in.read(block)) >= 0; ) {
      for (int at = 0, length; at < count; at += length) {
        if (part.byteCount() == partSize) {
          parts.add(part.finish());
          part = PayloadVerifier.of(expectations);
        }
        if (parts.size() == S3Limits.MAX_PARTS) {
          throw tooManyParts(partSize);
        }
        length = (int) Math.min(count - at, partSize - part.byteCount());
        part.update(ByteBuffer.wrap(block, at, length));
      }
    }
    parts.add(part.finish());
    return new MultipartDigests(parts);
  }

  /**
   * Looks for the part size that gives a file this multipart ETag. Of the sizes that give its
   * number of parts, it tries common clients' defaults, then whole MiB, then whole MB. Beyond the
   * defaults it tries as many as make 64 GiB to hash, but at least 8 and at most 256.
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
      long size = channel.size();
      int count = composite.partCount().orElseThrow();
      List<Long> candidates =
          givenPartSizes.isEmpty()
              ? PartSizes.guesses(size, count)
              : givenPartSizes.stream().filter(each -> PartSizes.fits(size, each, count)).toList();
      return search(
          new SliceHasher(channel, threads, counter(size * candidates.size())),
          size,
          candidates,
          composite);
    }
  }

  /**
   * Tries one size first, since that is most often right, and then as many as keep all lanes busy.
   */
  private static PartSizeSearch search(
      SliceHasher slices, long size, List<Long> candidates, Checksum composite) throws IOException {
    int count = composite.partCount().orElseThrow();
    Expectations expectations = computing(composite.algorithm()).withoutMd5().build();
    for (int from = 0, to; from < candidates.size(); from = to) {
      to =
          Math.min(
              candidates.size(), from + (from == 0 ? 1 : Math.max(1, slices.capacity() / count)));
      List<ByteRange> ranges =
          candidates.subList(from, to).stream()
              .flatMap(each -> PartSizes.cut(size, each, count).stream())
              .toList();
      List<VerifiedPayload> parts = slices.hash(ranges, expectations);
      for (int i = from; i < to; i++) {
        var digests =
            new MultipartDigests(parts.subList((i - from) * count, (i - from + 1) * count));
        if (digests.checksum(composite.algorithm(), ChecksumType.COMPOSITE).equals(composite)) {
          return new PartSizeSearch(
              OptionalLong.of(candidates.get(i)), candidates.subList(0, i + 1));
        }
      }
    }
    return new PartSizeSearch(OptionalLong.empty(), candidates);
  }

  private LongConsumer counter(long total) {
    return new LongConsumer() {
      private long bytes;

      @Override
      public synchronized void accept(long more) {
        bytes += more;
        listener.accept(new Progress(bytes, OptionalLong.of(total)));
      }
    };
  }

  private static Expectations.Builder computing(ChecksumAlgorithm... algorithms) {
    Expectations.Builder builder = Expectations.builder();
    Arrays.stream(algorithms).forEach(builder::compute);
    return builder;
  }

  private static void requirePartSize(long bytes) {
    Require.inRange(bytes, 1, Long.MAX_VALUE, "partSize");
  }

  private static IllegalArgumentException tooManyParts(long partSize) {
    return new IllegalArgumentException(
        "Parts of " + partSize + " bytes would be more than S3's " + S3Limits.MAX_PARTS);
  }
}
