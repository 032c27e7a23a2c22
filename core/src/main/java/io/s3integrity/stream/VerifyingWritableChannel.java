package io.s3integrity.stream;

import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.Hashing;
import io.s3integrity.verify.PayloadSink;
import io.s3integrity.verify.VerifiedPayload;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.WritableByteChannel;

/** The channel form of {@link VerifyingOutputStream}, for a blocking channel. Not thread-safe. */
public final class VerifyingWritableChannel implements WritableByteChannel {
  private final WritableByteChannel target;
  private final VerifyingWriter writer;

  private VerifyingWritableChannel(WritableByteChannel target, Expectations expectations) {
    this.target = target;
    this.writer =
        new VerifyingWriter(expectations, Hashing.inline(), PayloadSink.writingTo(target));
  }

  /**
   * Hashes what is written and passes it on.
   *
   * @throws IllegalArgumentException if the channel is in non-blocking mode
   */
  public static VerifyingWritableChannel of(WritableByteChannel target, Expectations expectations) {
    VerifyingReadableChannel.requireBlocking(target);
    return new VerifyingWritableChannel(target, expectations);
  }

  /** Ends the payload and gives the verdict, as {@link VerifyingOutputStream#finish()} does. */
  public VerifiedPayload finish() throws IOException {
    return writer.finish();
  }

  @Override
  public int write(ByteBuffer bytes) throws IOException {
    int count = bytes.remaining();
    writer.write(bytes);
    return count;
  }

  @Override
  public boolean isOpen() {
    return writer.isOpen();
  }

  /** Gives the verdict, unless an earlier call has thrown it, and closes the target in any case. */
  @Override
  public void close() throws IOException {
    writer.close(target);
  }
}
