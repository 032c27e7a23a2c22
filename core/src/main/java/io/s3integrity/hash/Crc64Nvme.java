package io.s3integrity.hash;

import io.s3integrity.internal.Scratch;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.zip.Checksum;
import org.jspecify.annotations.Nullable;

/**
 * CRC-64/NVME, S3's default checksum, in plain Java. Not thread-safe.
 *
 * <p>Short inputs go through tables. From 16 KiB on, a borrowed 40 KiB window takes over that is
 * several times as fast. {@link #getValue()} empties the window and gives it back, so call it at
 * the end and not per update.
 */
public final class Crc64Nvme implements Checksum {
  /** From here on the window repays the table pass that empties it. */
  private static final int WINDOW_THRESHOLD = 16 * 1024;

  private long register = ~0L;
  private long tableBytes;

  private @Nullable Crc64Window window;

  /** Bytes that wait for the rest of their word, since the window takes whole words. */
  private long partialWord;

  private int partialLength;

  /** Starts the checksum of no bytes. */
  public Crc64Nvme() {}

  @Override
  public void update(int b) {
    if (window == null) {
      register = Crc64Tables.updateByte(register, b);
      return;
    }
    partialWord |= (b & 0xFFL) << (8 * partialLength);
    if (++partialLength == Long.BYTES) {
      window.add(partialWord);
      partialWord = 0;
      partialLength = 0;
    }
  }

  @Override
  public void update(byte[] bytes, int offset, int length) {
    if (offset < 0 || length < 0 || offset > bytes.length - length) {
      throw new ArrayIndexOutOfBoundsException(
          length + " bytes at " + offset + " of " + bytes.length);
    }
    update(ByteBuffer.wrap(bytes, offset, length));
  }

  @Override
  public void update(ByteBuffer bytes) {
    if (window == null) {
      tableBytes += bytes.remaining();
      if (tableBytes >= WINDOW_THRESHOLD) {
        window = Crc64Window.borrow(register);
      }
    }
    while (partialLength > 0 && bytes.hasRemaining()) {
      update(bytes.get());
    }
    if (bytes.remaining() >= Long.BYTES) {
      LongBuffer words = bytes.slice().order(ByteOrder.LITTLE_ENDIAN).asLongBuffer();
      bytes.position(bytes.position() + words.remaining() * Long.BYTES);
      if (window != null) {
        window.add(words);
      } else {
        updateByTables(words);
      }
    }
    while (bytes.hasRemaining()) {
      update(bytes.get());
    }
  }

  @Override
  public long getValue() {
    if (window != null) {
      register = window.finish();
      for (int i = 0; i < partialLength; i++) {
        register = Crc64Tables.updateByte(register, (int) (partialWord >>> (8 * i)));
      }
      leaveWindow();
    }
    return ~register;
  }

  @Override
  public void reset() {
    register = ~0L;
    leaveWindow();
  }

  private void updateByTables(LongBuffer words) {
    long[] scratch = Scratch.words();
    while (words.hasRemaining()) {
      int count = Math.min(words.remaining(), scratch.length);
      words.get(scratch, 0, count);
      register = Crc64Tables.update(register, scratch, count);
    }
  }

  private void leaveWindow() {
    Crc64Window used = window;
    window = null;
    if (used != null) {
      used.giveBack();
    }
    tableBytes = 0;
    partialWord = 0;
    partialLength = 0;
  }
}
