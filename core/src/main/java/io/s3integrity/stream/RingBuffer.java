package io.s3integrity.stream;

import io.s3integrity.internal.Require;
import io.s3integrity.internal.io.BlockInputStream;
import io.s3integrity.internal.io.Blocking;
import io.s3integrity.internal.io.FailureLatch;
import io.s3integrity.internal.io.Failures;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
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
final class RingBuffer {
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

  /** Holds the failure that readers get after the last byte. */
  private final FailureLatch ending = new FailureLatch();

  private long filled;
  private boolean filling;
  private boolean ended;
  private boolean sourceClosed;

  RingBuffer(int capacity, @Nullable InputStream source) {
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
        if (cause != null) {
          ending.record(cause);
        }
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

  private void fill(Filler filler, int at, int room) throws IOException {
    try {
      int count = unlocked(() -> filler.fill(bytes, at, room));
      if (count < 0) {
        end(null);
      } else {
        filled += count;
      }
    } catch (Throwable e) {
      // An interrupt is meant for this thread, and another can go on with the source.
      if (Failures.isInterrupt(e)) {
        throw e;
      }
      end(e);
    }
  }

  /** Uses the source or the writer's bytes, which only one thread may do at a time. */
  @SuppressWarnings("LockNotBeforeTry") // The caller holds the lock before and after.
  private int unlocked(FailureLatch.Step<Integer> step) throws IOException {
    filling = true;
    lock.unlock();
    try {
      return step.run();
    } finally {
      lock.lock();
      filling = false;
      changed.signalAll();
    }
  }

  private final class Reader extends BlockInputStream {
    private long position;

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      Objects.checkFromIndexSize(offset, length, buffer.length);
      lock.lock();
      try {
        latch.check();
        while (open.contains(this) && length > 0 && position == filled && !ended) {
          fillOrWait(
              source == null ? null : (array, at, room) -> Blocking.read(source, array, at, room));
        }
        if (!open.contains(this)) {
          throw new IOException("Stream closed");
        }
        if (position < filled || length == 0) {
          return take(buffer, offset, length);
        }
        ending.check();
        return -1;
      } catch (InterruptedIOException e) {
        // A pipe's only reader has lost nothing, and may go on.
        if (source != null) {
          cancel(e);
        }
        throw e;
      } finally {
        lock.unlock();
      }
    }

    @Override
    public long transferTo(OutputStream out) throws IOException {
      try {
        return super.transferTo(out);
      } catch (Throwable e) {
        cancel(e);
        throw e;
      }
    }

    @Override
    public int available() throws IOException {
      lock.lock();
      try {
        latch.check();
        if (position < filled || ended || source == null || !open.contains(this)) {
          return open.contains(this) ? (int) (filled - position) : 0;
        }
        // The source cannot be asked while it is being read, and 0 would end a GZIPInputStream.
        return filling ? 1 : unlocked(source::available);
      } catch (Throwable e) {
        cancel(e);
        throw e;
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

    private void cancel(Throwable cause) {
      latch.record(cause);
      leave();
    }

    /** Stops holding the producer back. */
    private void leave() {
      lock.lock();
      try {
        open.remove(this);
        changed.signalAll();
      } finally {
        lock.unlock();
      }
    }

    @Override
    public void close() throws IOException {
      boolean closesSource;
      lock.lock();
      try {
        leave();
        closesSource = open.isEmpty() && !sourceClosed;
        sourceClosed |= closesSource;
      } finally {
        lock.unlock();
      }
      if (closesSource && source != null) {
        source.close();
      }
    }
  }
}
