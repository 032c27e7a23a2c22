package io.s3integrity.stream;

import static java.util.Objects.requireNonNull;

import io.s3integrity.internal.Require;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.VerifiedPayload;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channel;
import java.nio.channels.Channels;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.SelectableChannel;

/** The channel form of {@link VerifyingInputStream}, for a blocking channel. Not thread-safe. */
public final class VerifyingReadableChannel implements ReadableByteChannel {
  private static final int MAX_READ = 64 * 1024;

  private final VerifyingInputStream in;
  private byte[] block = new byte[0];
  private boolean open = true;

  private VerifyingReadableChannel(VerifyingInputStream in) {
    this.in = in;
  }

  /**
   * Checks a channel as it is read.
   *
   * @throws IllegalArgumentException if the channel is in non-blocking mode
   */
  public static VerifyingReadableChannel of(ReadableByteChannel source, Expectations expectations) {
    requireBlocking(source);
    return new VerifyingReadableChannel(
        VerifyingInputStream.of(Channels.newInputStream(source), expectations));
  }

  static void requireBlocking(Channel channel) {
    Require.that(
        !(requireNonNull(channel) instanceof SelectableChannel selectable)
            || selectable.isBlocking(),
        "The channel does not block: push its bytes into a PayloadVerifier");
  }

  /** Returns the result of a good verdict, as {@link VerifyingInputStream#result()} does. */
  public VerifiedPayload result() throws IOException {
    return in.result();
  }

  @Override
  public int read(ByteBuffer into) throws IOException {
    if (!open) {
      throw new ClosedChannelException();
    }
    Require.that(!into.isReadOnly(), "The buffer is read-only");
    int length = Math.min(into.remaining(), MAX_READ);
    if (block.length < length) {
      block = new byte[length];
    }
    int count = in.read(block, 0, length);
    into.put(block, 0, Math.max(count, 0));
    return count;
  }

  @Override
  public boolean isOpen() {
    return open;
  }

  @Override
  public void close() throws IOException {
    open = false;
    in.close();
  }
}
