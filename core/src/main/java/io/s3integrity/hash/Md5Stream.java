package io.s3integrity.hash;

import static io.s3integrity.hash.Md5Blocks.BLOCK;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import org.jspecify.annotations.Nullable;

/** One stream's MD5. It offers whole blocks to the scheduler, and hashes those that it declines. */
final class Md5Stream implements Hasher {
  /** A stream this short would be gone before it found company, so it never takes the lock. */
  private static final int SHORT_STREAM = 16 * 1024;

  private static final int MAX_SCRATCH_WORDS = 128;
  private static final long[] NO_WORDS = {};

  private final Md5Scheduler scheduler;
  private final int[] state = Md5Blocks.initialState();

  /** The bytes after the last whole block. */
  private final ByteBuffer partial = ByteBuffer.allocate(BLOCK);

  private long[] scratch = NO_WORDS;
  private @Nullable Md5Backlog backlog;
  private long length;

  Md5Stream(Md5Scheduler scheduler) {
    this.scheduler = scheduler;
  }

  @Override
  public void update(ByteBuffer bytes) {
    length += bytes.remaining();
    if (partial.position() > 0) {
      fillPartial(bytes);
      if (partial.hasRemaining()) {
        return;
      }
      takeWholeBlocks(partial.flip());
      partial.clear();
    }
    if (bytes.remaining() >= BLOCK) {
      takeWholeBlocks(bytes);
    }
    fillPartial(bytes);
  }

  @Override
  public byte[] digest() {
    if (backlog != null) {
      scheduler.drain(backlog);
    }
    int padded = partial.position() < BLOCK - Long.BYTES ? BLOCK : 2 * BLOCK;
    ByteBuffer ending = ByteBuffer.allocate(padded).order(LITTLE_ENDIAN);
    ending.put(partial.duplicate().flip()).put((byte) 0x80);
    ending.putLong(padded - Long.BYTES, 8 * length).clear();
    int[] last = state.clone();
    hashHere(last, ending.asLongBuffer(), padded / Long.BYTES);

    ByteBuffer digest = ByteBuffer.allocate(16).order(LITTLE_ENDIAN);
    for (int word : last) {
      digest.putInt(word);
    }
    return digest.array();
  }

  private void fillPartial(ByteBuffer bytes) {
    int count = Math.min(partial.remaining(), bytes.remaining());
    partial.put(partial.position(), bytes, bytes.position(), count);
    partial.position(partial.position() + count);
    bytes.position(bytes.position() + count);
  }

  private void takeWholeBlocks(ByteBuffer bytes) {
    int whole = bytes.remaining() / BLOCK * BLOCK;
    LongBuffer words = bytes.slice(bytes.position(), whole).order(LITTLE_ENDIAN).asLongBuffer();
    bytes.position(bytes.position() + whole);
    if (backlog == null && length > SHORT_STREAM) {
      backlog = scheduler.newBacklog(state);
    }
    while (words.hasRemaining()) {
      int count = Math.min(words.remaining(), Md5Pass.MAX_WORDS);
      if (backlog == null || !scheduler.offer(backlog, words, count)) {
        hashHere(state, words, count);
      }
    }
  }

  private void hashHere(int[] into, LongBuffer words, int count) {
    if (scratch.length < Math.min(count, MAX_SCRATCH_WORDS)) {
      scratch = new long[Math.min(2 * count, MAX_SCRATCH_WORDS)];
    }
    for (int left = count, piece; left > 0; left -= piece) {
      piece = Math.min(left, scratch.length);
      words.get(scratch, 0, piece);
      Md5Blocks.compress(into, scratch, 0, piece);
    }
  }
}
