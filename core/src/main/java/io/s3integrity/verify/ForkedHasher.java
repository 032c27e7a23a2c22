package io.s3integrity.verify;

import io.s3integrity.hash.Hasher;
import io.s3integrity.internal.io.FailureLatch;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Hashes copies of the bytes on an executor. When the copies pile up, or the digest is asked for,
 * the caller hashes them itself, so a busy or stopped executor costs speed and nothing else.
 */
final class ForkedHasher implements Hasher {
  /** Long enough that waking a thread for each slot is cheap. */
  private static final int SLOT = 128 * 1024;

  private static final int MAX_SLOTS = 8;

  private final Hasher hasher;
  private final Executor executor;
  private final Queue<ByteBuffer> filled = new ConcurrentLinkedQueue<>();
  private final Queue<ByteBuffer> free = new ConcurrentLinkedQueue<>();
  private final AtomicBoolean scheduled = new AtomicBoolean();
  private final ReentrantLock hashing = new ReentrantLock();
  private final FailureLatch latch = new FailureLatch();
  private long total;
  private int slots;
  private @Nullable ByteBuffer filling;

  ForkedHasher(Hasher hasher, Executor executor) {
    this.hasher = hasher;
    this.executor = executor;
  }

  @Override
  public void update(ByteBuffer bytes) {
    total += bytes.remaining();
    if (total <= SLOT) {
      hasher.update(bytes);
    }
    while (bytes.hasRemaining()) {
      ByteBuffer slot = filling == null ? emptySlot() : filling;
      int count = Math.min(slot.remaining(), bytes.remaining());
      slot.put(bytes.slice(bytes.position(), count));
      bytes.position(bytes.position() + count);
      filling = slot.hasRemaining() ? slot : null;
      if (filling == null) {
        filled.add(slot.flip());
        schedule();
      }
    }
  }

  @Override
  public byte[] digest() {
    if (filling != null) {
      filled.add(filling.flip());
      filling = null;
    }
    hashFilled();
    return hasher.digest();
  }

  private ByteBuffer emptySlot() {
    if (free.isEmpty() && slots < MAX_SLOTS) {
      slots++;
      return ByteBuffer.allocate(SLOT);
    }
    if (free.isEmpty()) {
      hashFilled();
    }
    return free.remove();
  }

  private void schedule() {
    if (scheduled.compareAndSet(false, true)) {
      try {
        executor.execute(
            () -> {
              scheduled.set(false);
              hashFilled();
            });
      } catch (RuntimeException rejected) {
        scheduled.set(false);
      }
    }
  }

  private void hashFilled() {
    hashing.lock();
    try {
      // What fails on the executor has to fail the caller too, or its digest would lack a slot.
      latch.run(
          () -> {
            for (ByteBuffer slot; (slot = filled.poll()) != null; ) {
              hasher.update(slot);
              free.add(slot.clear());
            }
          });
    } catch (IOException e) {
      throw new AssertionError("Hashing does no I/O", e);
    } finally {
      hashing.unlock();
    }
  }
}
