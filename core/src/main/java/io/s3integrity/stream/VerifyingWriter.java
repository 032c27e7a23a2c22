package io.s3integrity.stream;

import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.Hashing;
import io.s3integrity.verify.PayloadSink;
import io.s3integrity.verify.PayloadVerifier;
import io.s3integrity.verify.VerifiedPayload;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** What the verifying output stream and channel share. */
final class VerifyingWriter {
  private final PayloadVerifier verifier;
  private final OptionalLong size;
  private final PayloadSink sink;
  private @Nullable VerifiedPayload result;
  private @Nullable IOException failure;
  private boolean closed;

  VerifyingWriter(Expectations expectations, Hashing hashing, PayloadSink sink) {
    this.verifier = PayloadVerifier.of(expectations, hashing);
    this.size = expectations.size();
    this.sink = sink;
  }

  void write(ByteBuffer bytes) throws IOException {
    requireNotFailed();
    if (result != null) {
      throw new ClosedChannelException();
    }
    try {
      verifier.update(bytes, sink);
      if (size.isPresent() && size.getAsLong() == verifier.byteCount()) {
        // This form compares the digests now, so that the completing write is the one that fails.
        verifier.update(ByteBuffer.allocate(0));
      }
    } catch (IOException e) {
      failure = e;
      throw e;
    }
  }

  VerifiedPayload finish() throws IOException {
    requireNotFailed();
    if (result == null) {
      try {
        result = verifier.finish(sink);
      } catch (IOException e) {
        failure = e;
        throw e;
      }
    }
    return result;
  }

  void close(Closeable target) throws IOException {
    if (closed) {
      return;
    }
    closed = true;
    try (target) {
      // try-with-resources cannot take from close() the exception that its body has thrown.
      if (failure == null) {
        finish();
      }
    }
  }

  boolean isOpen() {
    return !closed;
  }

  long byteCount() {
    return verifier.byteCount();
  }

  void requireNotFailed() throws IOException {
    if (failure != null) {
      throw failure;
    }
  }
}
