package io.s3integrity.internal.files;

import static java.util.Objects.requireNonNull;

import io.s3integrity.internal.io.FailureLatch;
import io.s3integrity.internal.io.Failures;
import io.s3integrity.object.ByteRange;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.VerifiedPayload;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One file on its way. A worker opens it, any workers hash its slices, and the caller takes the
 * outcome. It passes between them through the {@link SliceQueue}, whose lock guards the counts.
 */
public final class FileTask<T> {
  final Expectations expectations;
  int unfinishedSlices;
  volatile boolean isDone;

  private final Path path;

  /** The file if the task's maker has opened it, and will close it. */
  private final Optional<OpenFile> borrowed;

  private final ReadPlan<T> plan;
  private @Nullable FileChannel channel;
  private Optional<PartLayout> layout = Optional.empty();
  private boolean isRegular;

  /** The file if its parts were laid out by its size, which then must not change. */
  private Optional<OpenFile> measured = Optional.empty();

  private VerifiedPayload[] parts = {};
  private volatile @Nullable Exception failure;

  public FileTask(Path path, ReadPlan<T> plan) {
    this(path, Optional.empty(), plan);
  }

  FileTask(Path path, Optional<OpenFile> borrowed, ReadPlan<T> plan) {
    this.path = path;
    this.borrowed = borrowed;
    this.plan = plan;
    expectations = plan.expectations();
  }

  Path path() {
    return path;
  }

  /** Returns the slices to hash. There are none for a stream, or a file that needs no reading. */
  List<Slice> open() {
    try {
      if (borrowed.isPresent()) {
        begin(borrowed.get().size());
        return slices(borrowed.get());
      }
      return openIfSeekable().map(this::slices).orElse(List.of());
    } catch (IOException | PartSizeException e) {
      fail(e);
      return List.of();
    }
  }

  private void begin(long size) {
    isRegular = true;
    layout = plan.begin(size);
  }

  private Optional<OpenFile> openIfSeekable() throws IOException {
    BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class);
    if (attributes.isDirectory()) {
      throw new FileSystemException(path.toString(), null, "Is a directory");
    }
    if (attributes.isRegularFile()) {
      begin(attributes.size());
    }
    // Files under /proc report no size, and have content all the same.
    if (layout.isEmpty() || attributes.size() == 0) {
      return Optional.empty();
    }
    try {
      FileChannel opened = FileChannel.open(path);
      channel = opened;
      return Optional.of(new OpenFile(opened, opened.size()));
    } catch (UnsupportedOperationException streamsOnly) {
      return Optional.empty();
    }
  }

  private List<Slice> slices(OpenFile file) {
    boolean endsWithFile = layout.orElseThrow().equals(PartLayout.NONE);
    measured = endsWithFile ? Optional.empty() : Optional.of(file);
    List<Slice> slices = new ArrayList<>();
    for (ByteRange range : layout.orElseThrow().ranges(file.size())) {
      slices.add(new Slice(this, file.channel(), slices.size(), range, endsWithFile));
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

  /** Follows the last slice. */
  void finish() {
    try {
      if (!hasFailed()
          && measured.isPresent()
          && measured.get().channel().size() > measured.get().size()) {
        fail(new IOException("The file became longer while it was being read"));
      }
    } catch (IOException e) {
      fail(e);
    }
    close();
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
  FailureLatch.Step<T> outcome(LongConsumer progress) {
    if (!hasFailed()) {
      try {
        T result = requireNonNull(result(progress));
        return () -> result;
      } catch (IOException | PartSizeException e) {
        fail(e);
      }
    }
    Exception cause = requireNonNull(failure);
    return () -> {
      throw Failures.rethrow(cause);
    };
  }

  private T result(LongConsumer progress) throws IOException {
    if (parts.length > 0 || (isRegular && layout.isEmpty())) {
      return plan.end(List.of(parts));
    }
    try (InputStream in = openStream(path)) {
      return isRegular
          ? plan.end(layout.orElseThrow().hash(in, expectations, progress))
          : plan.ofStream(in, progress);
    }
  }

  public static InputStream openStream(Path file) throws IOException {
    // The stream of Files ignores an interrupt, and a channel's does not.
    return file.getFileSystem().equals(FileSystems.getDefault())
        ? Channels.newInputStream(FileChannel.open(file))
        : Files.newInputStream(file);
  }
}
