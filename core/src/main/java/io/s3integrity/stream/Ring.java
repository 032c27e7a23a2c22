package io.s3integrity.stream;

import io.s3integrity.internal.BlockInputStream;
import io.s3integrity.internal.Failures;
import io.s3integrity.internal.Require;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * A bounded buffer between one producer and its readers. The producer fills free space without the
 * lock, so a blocked source holds up nobody who has bytes to read or wants to close.
 */
final class Ring {
  /** Fills some of an array as {@link InputStream#read(byte[], int, int)} does. */
  interface Filler {
    int fill(byte[] array, int offset, int length) throws IOException;
  }

  private final ReentrantLock lock = new ReentrantLock();
  private final Condition changed = lock.newCondition();
  private final byte[] bytes;
  private final List<Reader> open = new ArrayList<>();

  /** What readers fill the ring from when they run dry. Absent if a writer fills it. */
  private final @Nullable InputStream source;

  private long filled;
  private boolean filling;
  private boolean ended;
  private @Nullable Throwable failure;

  Ring(int capacity, @Nullable InputStream source) {
    this.bytes = new byte[(int) Require.inRange(capacity, 1, Long.MAX_VALUE, "bufferSize")];
    this.source = source;
  }

  /** Adds a reader. All are added before any byte. */
  InputStream newReader() {
    var reader = new Reader();
    open.add(reader);
    return reader;
  }

  void write(byte[] data, int offset, int length) throws IOException {
    ByteBuffer left = ByteBuffer.wrap(data, offset, length);
    lock.lock();
    try {
      while (left.hasRemaining()) {
        if (ended || open.isEmpty()) {
          throw new IOException(ended ? "The pipe has ended" : "The pipe's reader has closed it");
        }
        fillOrWait(
            (array, at, room) -> {
              int count = Math.min(room, left.remaining());
              left.get(array, at, count);
              return count;
            });
      }
    } finally {
      lock.unlock();
    }
  }

  /** Ends the stream, with a failure or cleanly. The first end counts. */
  void end(@Nullable Throwable cause) {
    lock.lock();
    try {
      if (!ended) {
        ended = true;
        failure = cause;
        changed.signalAll();
      }
    } finally {
      lock.unlock();
    }
  }

  /** Called with the lock, which it lets go of meanwhile. */
  @SuppressWarnings("WaitNotInLoop") // Every caller loops.
  private void fillOrWait(@Nullable Filler filler) throws IOException {
    int at = (int) (filled % bytes.length);
    long slowest = open.stream().mapToLong(reader -> reader.position).min().orElse(filled);
    int room = (int) Math.min(bytes.length - at, bytes.length - (filled - slowest));
    if (filler != null && room > 0 && !filling) {
      fill(filler, at, room);
      return;
    }
    try {
      changed.await();
    } catch (InterruptedException e) {
      throw Failures.interrupted();
    }
  }

  @SuppressWarnings("LockNotBeforeTry") // The caller holds the lock before and after.
  private void fill(Filler filler, int at, int room) {
    int count = -1;
    Throwable thrown = null;
    filling = true;
    lock.unlock();
    try {
      count = filler.fill(bytes, at, room);
    } catch (IOException | RuntimeException | Error e) {
      thrown = e;
    } finally {
      lock.lock();
    }
    filling = false;
    changed.signalAll();
    if (count < 0) {
      end(thrown);
    } else {
      filled += count;
    }
  }

  private final class Reader extends BlockInputStream {
    private long position;

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      Objects.checkFromIndexSize(offset, length, buffer.length);
      lock.lock();
      try {
        while (open.contains(this) && length > 0 && position == filled && !ended) {
          fillOrWait(source == null ? null : source::read);
        }
        if (!open.contains(this)) {
          throw new IOException("Stream closed");
        }
        if (position < filled || length == 0) {
          return take(buffer, offset, length);
        }
        if (failure != null) {
          throw Failures.rethrow(failure);
        }
        return -1;
      } finally {
        lock.unlock();
      }
    }

    private int take(byte[] buffer, int offset, int length) {
      int at = (int) (position % bytes.length);
      int count = (int) Math.min(Math.min(length, bytes.length - at), filled - position);
      System.arraycopy(bytes, at, buffer, offset, count);
      position += count;
      changed.signalAll();
      return count;
    }

    @Override
    public void close() throws IOException {
      boolean wasLast;
      lock.lock();
      try {
        wasLast = open.remove(this) && open.isEmpty();
        changed.signalAll();
      } finally {
        lock.unlock();
      }
      if (wasLast && source != null) {
        source.close();
      }
    }
  }
}
