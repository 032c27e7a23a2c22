package io.s3integrity.stream;

import io.s3integrity.internal.io.FailureLatch;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.Hashing;
import io.s3integrity.verify.PayloadSink;
import io.s3integrity.verify.PayloadVerifier;
import io.s3integrity.verify.VerifiedPayload;
import java.io.Closeable;
import java.io.Flushable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.util.OptionalLong;

/** What the verifying output stream and channel share. */
final class VerifyingWriter {
  private final PayloadVerifier verifier;
  private final OptionalLong size;
  private final PayloadSink sink;
  private final FailureLatch latch = new FailureLatch();
  private boolean finished;
  private boolean closed;

  VerifyingWriter(Expectations expectations, Hashing hashing, PayloadSink sink) {
    this.verifier = PayloadVerifier.of(expectations, hashing);
    this.size = expectations.size();
    this.sink = sink;
  }

  void write(ByteBuffer bytes) throws IOException {
    if (finished && !latch.hasFailed()) {
      throw new ClosedChannelException();
    }
    latch.write(
        () -> {
          verifier.update(bytes, sink);
          if (size.isPresent() && size.getAsLong() == verifier.byteCount()) {
            // This form compares the digests now, so that the completing write is the one that
            // fails.
            verifier.update(ByteBuffer.allocate(0));
          }
        });
  }

  void flush(Flushable target) throws IOException {
    // Closing has flushed the target, so what that says now tells nothing of the payload.
    if (closed && !latch.hasFailed()) {
      target.flush();
    } else {
      latch.write(target::flush);
    }
  }

  VerifiedPayload finish() throws IOException {
    finished = true;
    return latch.call(() -> verifier.finish(sink));
  }

  void close(Closeable target) throws IOException {
    if (closed) {
      return;
    }
    closed = true;
    latch.runAnyway(
        () -> {
          try (target) {
            // try-with-resources cannot take from close() the exception that its body has thrown.
            if (!latch.hasFailed()) {
              finish();
            }
          }
        });
  }

  boolean isOpen() {
    return !closed;
  }

  long byteCount() {
    return verifier.byteCount();
  }
}
