package io.s3integrity.hash;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Queue;

/** One stream's MD5. Full pages go to the scheduler, and the rest is hashed for the digest. */
final class Md5Stream implements Hasher {
  private static final byte[] NO_BYTES = {};

  final int[] state = Md5Blocks.initialState();
  final Queue<byte[]> backlog = new ArrayDeque<>();

  private final Md5Scheduler scheduler;
  private long length;

  /** The bytes after the backlog: in a borrowed page or, after a digest, less than a block. */
  private byte[] recent = NO_BYTES;

  private int recentLength;

  Md5Stream(Md5Scheduler scheduler) {
    this.scheduler = scheduler;
  }

  @Override
  public void update(ByteBuffer bytes) {
    length += bytes.remaining();
    while (bytes.hasRemaining()) {
      if (!holdsPage()) {
        byte[] page = scheduler.borrowPage();
        System.arraycopy(recent, 0, page, 0, recentLength);
        recent = page;
      }
      int count = Math.min(bytes.remaining(), recent.length - recentLength);
      bytes.get(recent, recentLength, count);
      recentLength += count;
      if (recentLength == recent.length) {
        scheduler.submit(this, recent);
        recent = NO_BYTES;
        recentLength = 0;
      }
    }
  }

  @Override
  public byte[] digest() {
    scheduler.shrinkBacklog(this, 0);
    if (holdsPage()) {
      byte[] page = recent;
      Md5Blocks.compress(state, page, recentLength);
      recent =
          Arrays.copyOfRange(page, recentLength - recentLength % Md5Blocks.BLOCK, recentLength);
      recentLength = recent.length;
      scheduler.returnPage(page);
    }
    scheduler.trimIfIdle();
    return finish(state.clone());
  }

  private boolean holdsPage() {
    return recent.length == Md5Scheduler.PAGE;
  }

  private byte[] finish(int[] last) {
    int padded =
        recentLength < Md5Blocks.BLOCK - Long.BYTES ? Md5Blocks.BLOCK : 2 * Md5Blocks.BLOCK;
    ByteBuffer ending = ByteBuffer.allocate(padded).order(ByteOrder.LITTLE_ENDIAN);
    ending.put(recent).put((byte) 0x80).putLong(padded - Long.BYTES, 8 * length);
    Md5Blocks.compress(last, ending.array(), padded);

    ByteBuffer digest = ByteBuffer.allocate(16).order(ByteOrder.LITTLE_ENDIAN);
    digest.asIntBuffer().put(last);
    return digest.array();
  }
}
