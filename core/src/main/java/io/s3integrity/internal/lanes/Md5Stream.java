package io.s3integrity.internal.lanes;

import static io.s3integrity.internal.lanes.Md5Blocks.BLOCK;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.s3integrity.internal.Scratch;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One stream's MD5. It offers whole blocks to the scheduler, and hashes those that it declines. */
final class Md5Stream implements RunningMd5 {
  /** A stream this short would be gone before it found company, so it never takes the lock. */
  private static final int SHORT_STREAM = 16 * 1024;

  private final Md5Scheduler scheduler;
  private final int[] state = Md5Blocks.initialState();

  /** The bytes after the last whole block. */
  private final ByteBuffer partial = ByteBuffer.allocate(BLOCK);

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
    int padded = (partial.position() < BLOCK - Long.BYTES ? 1 : 2) * Md5Blocks.WORDS;
    long[] ending = Scratch.words();
    Arrays.fill(ending, 0, padded, 0);
    for (int i = 0; i <= partial.position(); i++) {
      long next = i < partial.position() ? partial.get(i) & 0xFF : 0x80;
      ending[i / Long.BYTES] |= next << (8 * (i % Long.BYTES));
    }
    ending[padded - 1] = 8 * length;
    int[] last = state.clone();
    Md5Blocks.compress(last, ending, 0, padded);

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

  private static void hashHere(int[] into, LongBuffer words, int count) {
    long[] scratch = Scratch.words();
    for (int left = count, piece; left > 0; left -= piece) {
      piece = Math.min(left, scratch.length);
      words.get(scratch, 0, piece);
      Md5Blocks.compress(into, scratch, 0, piece);
    }
  }
}
