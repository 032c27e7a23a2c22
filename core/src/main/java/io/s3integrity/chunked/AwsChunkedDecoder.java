package io.s3integrity.chunked;

import io.s3integrity.internal.io.FailureLatch;
import io.s3integrity.verify.BodyVerifier;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.Hashing;
import io.s3integrity.verify.PayloadSink;
import io.s3integrity.verify.PayloadVerifier;
import io.s3integrity.verify.VerifiedPayload;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/**
 * Decodes and verifies an aws-chunked body: its framing, its signatures, its trailing checksum, and
 * the {@link Expectations} of its payload. Chunks may have any size, since none is buffered; so a
 * chunk's data reaches the sink before its signature has been checked.
 */
public final class AwsChunkedDecoder implements BodyVerifier {
  private final ChunkParser parser;
  private final PayloadVerifier verifier;
  private final FailureLatch latch = new FailureLatch();
  private boolean finished;

  private AwsChunkedDecoder(AwsChunkedFormat format, Expectations expectations, Hashing hashing) {
    parser = new ChunkParser(format, expectations);
    verifier = PayloadVerifier.of(parser.withTrailer(expectations), hashing);
  }

  /** Starts a body that is pushed in. The expected size is the decoded one. */
  public static AwsChunkedDecoder of(AwsChunkedFormat format, Expectations expectations) {
    return of(format, expectations, Hashing.inline());
  }

  /** Starts a body that is pushed in, hashed in the given way. */
  public static AwsChunkedDecoder of(
      AwsChunkedFormat format, Expectations expectations, Hashing hashing) {
    return new AwsChunkedDecoder(format, expectations, hashing);
  }

  /** Returns the verified payload of a body that is read from a stream. */
  public static VerifyingInputStream open(
      InputStream wire, AwsChunkedFormat format, Expectations expectations) {
    return open(wire, format, expectations, Hashing.inline());
  }

  /** Returns the verified payload of a body that is read from a stream, hashed in the given way. */
  public static VerifyingInputStream open(
      InputStream wire, AwsChunkedFormat format, Expectations expectations, Hashing hashing) {
    var parser = new ChunkParser(format, expectations);
    return VerifyingInputStream.of(
        new DecodingInputStream(wire, parser), parser.withTrailer(expectations), hashing);
  }

  @Override
  public void update(ByteBuffer body, PayloadSink sink) throws IOException {
    latch.check();
    if (finished) {
      throw new IllegalStateException("The body has ended");
    }
    latch.run(() -> decode(body, sink));
  }

  private void decode(ByteBuffer body, PayloadSink sink) throws IOException {
    if (body.hasRemaining()) {
      parser.parse(body, payload -> verifier.update(payload, sink));
    } else {
      // A declared size that is out of bounds needs no byte to be refused.
      verifier.update(body, sink);
    }
  }

  @Override
  public VerifiedPayload finish(PayloadSink sink) throws IOException {
    finished = true;
    latch.run(parser::finish);
    return latch.call(() -> verifier.finish(sink));
  }
}
