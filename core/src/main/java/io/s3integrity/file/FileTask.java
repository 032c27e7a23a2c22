package io.s3integrity.file;

import static java.util.Objects.requireNonNull;

import io.s3integrity.internal.io.Failures;
import io.s3integrity.object.ByteRange;
import io.s3integrity.verify.VerifiedPayload;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One job on its way. A worker opens it, any workers hash its slices, and the caller takes the
 * outcome. It passes between them through the {@link SliceQueue}, whose lock guards the counts.
 */
final class FileTask<T> {
  final FileJob<T> job;
  int unfinishedSlices;
  volatile boolean isDone;

  private @Nullable FileChannel channel;
  private VerifiedPayload[] parts = {};
  private volatile @Nullable Exception failure;

  FileTask(FileJob<T> job) {
    this.job = job;
  }

  /** Returns the slices to hash. A file that has failed has none, and neither has a stream. */
  List<Slice> open() {
    try {
      Optional<FileJob.OpenFile> file = job.borrowed.isPresent() ? job.borrowed : openIfSeekable();
      return file.map(this::cut).orElse(List.of());
    } catch (IOException | Cut.TooManyPartsException e) {
      fail(e);
      return List.of();
    }
  }

  private Optional<FileJob.OpenFile> openIfSeekable() throws IOException {
    BasicFileAttributes attributes = Files.readAttributes(job.file, BasicFileAttributes.class);
    if (attributes.isDirectory()) {
      throw new FileSystemException(job.file.toString(), null, "Is a directory");
    }
    // Files under /proc report no size, and have content all the same.
    if (!attributes.isRegularFile() || attributes.size() == 0) {
      return Optional.empty();
    }
    try {
      FileChannel opened = FileChannel.open(job.file);
      channel = opened;
      return Optional.of(new FileJob.OpenFile(opened, opened.size()));
    } catch (UnsupportedOperationException streamsOnly) {
      return Optional.empty();
    }
  }

  private List<Slice> cut(FileJob.OpenFile file) {
    List<Slice> slices = new ArrayList<>();
    for (ByteRange range : job.cut.ranges(file.size())) {
      slices.add(new Slice(this, file.channel(), slices.size(), range));
    }
    parts = new VerifiedPayload[slices.size()];
    return slices;
  }

  int sliceCount() {
    return parts.length;
  }

  void setPart(int index, VerifiedPayload part) {
    parts[index] = part;
  }

  void fail(Exception cause) {
    failure = cause;
  }

  boolean hasFailed() {
    return failure != null;
  }

  void close() {
    try {
      if (channel != null) {
        channel.close();
      }
    } catch (IOException e) {
      fail(e);
    }
  }

  /**
   * Returns the outcome of a task that is done. A stream is read only now, in its turn, since one
   * pipe may have nothing to give until the one before it has been emptied.
   */
  HashedFile<T> outcome(LongConsumer progress) {
    if (!hasFailed() && parts.length == 0) {
      readAsStream(progress);
    }
    Exception cause = failure;
    if (cause != null) {
      return new HashedFile<>(
          job.file,
          () -> {
            throw Failures.rethrow(cause);
          });
    }
    T result = requireNonNull(job.fromParts.apply(List.of(parts)));
    return new HashedFile<>(job.file, () -> result);
  }

  private void readAsStream(LongConsumer progress) {
    try (InputStream in = openStream()) {
      parts = job.cut.hash(in, job.expectations, progress).toArray(VerifiedPayload[]::new);
    } catch (IOException | Cut.TooManyPartsException e) {
      fail(e);
    }
  }

  private InputStream openStream() throws IOException {
    // The stream of Files ignores an interrupt, and a channel's does not.
    return job.file.getFileSystem().equals(FileSystems.getDefault())
        ? Channels.newInputStream(FileChannel.open(job.file))
        : Files.newInputStream(job.file);
  }
}
