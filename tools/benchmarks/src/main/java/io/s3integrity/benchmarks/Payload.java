package io.s3integrity.benchmarks;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Random;
import java.util.function.Consumer;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The content of one object, which an operation takes whole, in buffers of up to 64 KiB. */
@State(Scope.Thread)
public class Payload {
  static final int BUFFER = 64 * 1024;

  @Param("8388608")
  public int size;

  @Param("false")
  public boolean direct;

  byte[] bytes = new byte[0];
  private ByteBuffer buffer = ByteBuffer.allocate(0);

  @Setup
  public void fill() {
    bytes = new byte[size];
    new Random(1).nextBytes(bytes);
    int length = Math.min(size, BUFFER);
    buffer =
        (direct ? ByteBuffer.allocateDirect(length) : ByteBuffer.allocate(length))
            .put(bytes, 0, length);
  }

  /** Gives one buffer again and again, so that it is in cache as one just read would be. */
  void feed(Consumer<ByteBuffer> hash) {
    for (int left = size; left > 0; left -= BUFFER) {
      hash.accept(buffer.clear());
    }
  }

  InputStream stream() {
    return new ByteArrayInputStream(bytes);
  }
}
