package io.s3integrity.internal.files;

import static java.util.Objects.requireNonNull;

import io.s3integrity.internal.io.Blocking;
import io.s3integrity.object.ByteRange;
import io.s3integrity.verify.Hashing;
import io.s3integrity.verify.PayloadVerifier;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import org.jspecify.annotations.Nullable;

/** One part of an open file. It belongs to one worker at a time. */
final class Slice {
  final FileTask<?> task;

  private final FileChannel channel;
  private final int index;
  private final boolean endsWithFile;
  private final long end;
  private long position;
  private @Nullable PayloadVerifier verifier;

  Slice(FileTask<?> task, FileChannel channel, int index, ByteRange range, boolean endsWithFile) {
    this.task = task;
    this.channel = channel;
    this.index = index;
    this.endsWithFile = endsWithFile;
    this.end = endsWithFile ? Long.MAX_VALUE : range.end();
    this.position = range.offset();
  }

  /** Hashes a block, and returns its length. It is 0 at the end, or once the file has failed. */
  int advance(ByteBuffer block, Hashing hashing) {
    if (verifier == null) {
      verifier = PayloadVerifier.of(task.expectations, hashing);
    }
    if (position == end || task.hasFailed()) {
      return 0;
    }
    try {
      block.clear().limit((int) Math.min(block.capacity(), end - position));
      if (Blocking.read(channel, block, position) < 0 && !endsWithFile) {
        throw new EOFException("The file became shorter while it was being read");
      }
      position += block.flip().limit();
      verifier.update(block);
      return block.limit();
    } catch (IOException e) {
      task.fail(e);
      return 0;
    }
  }

  void finish() throws IOException {
    task.setPart(index, requireNonNull(verifier).finish());
  }
}
