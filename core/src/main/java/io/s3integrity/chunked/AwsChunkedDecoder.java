package io.s3integrity.chunked;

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
import org.jspecify.annotations.Nullable;

/**
 * Decodes and verifies an aws-chunked body: its framing, its signatures, its trailing checksum, and
 * the {@link Expectations} of its payload. Chunks may have any size, since none is buffered; so a
 * chunk's data reaches the sink before its signature has been checked.
 */
public final class AwsChunkedDecoder implements BodyVerifier {
  private final ChunkParser parser;
  private final PayloadVerifier verifier;
  private @Nullable IOException failure;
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
    var parser = new ChunkParser(format, expectations);
    return VerifyingInputStream.of(
        new DecodingInputStream(wire, parser), parser.withTrailer(expectations));
  }

  @Override
  public void update(ByteBuffer body, PayloadSink sink) throws IOException {
    requireNotFailed();
    if (finished) {
      throw new IllegalStateException("The body has ended");
    }
    try {
      parser.parse(body, payload -> verifier.update(payload, sink));
    } catch (IOException e) {
      failure = e;
      throw e;
    } catch (RuntimeException e) {
      failure = new IOException("The sink failed", e);
      throw e;
    }
  }

  @Override
  public VerifiedPayload finish(PayloadSink sink) throws IOException {
    requireNotFailed();
    finished = true;
    try {
      parser.finish();
      return verifier.finish(sink);
    } catch (IOException e) {
      failure = e;
      throw e;
    }
  }

  private void requireNotFailed() throws IOException {
    if (failure != null) {
      throw failure;
    }
  }
}
