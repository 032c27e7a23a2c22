package io.s3integrity.stream;

import java.io.IOException;
import java.nio.ByteBuffer;

/** Sees each block of a stream, on the thread that reads or writes it. */
@FunctionalInterface
public interface BlockObserver {
  /**
   * Sees a block before it is handed on. Any exception stops the stream for good.
   *
   * @param block a read-only view that is valid only during the call
   * @param progress the count with this block included
   */
  void onBlock(ByteBuffer block, Progress progress) throws IOException;
}
