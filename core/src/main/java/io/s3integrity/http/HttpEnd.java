package io.s3integrity.http;

import static java.util.Objects.requireNonNull;

import io.s3integrity.Checksum;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.MalformedFramingException;
import io.s3integrity.error.MalformedTrailerException;
import io.s3integrity.internal.BlockInputStream;
import io.s3integrity.internal.Text;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.HeaderNames;
import io.s3integrity.internal.header.HeaderValues;
import io.s3integrity.verify.BodyVerifier;
import io.s3integrity.verify.PayloadSink;
import io.s3integrity.verify.VerifiedPayload;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Checks how the HTTP message around a body ended: its length and its trailers. */
final class HttpEnd {
  private final BodyPlan plan;
  private final Supplier<Headers> trailers;
  private long wireBytes;
  private @Nullable Checksum checksum;
  private @Nullable IOException failure;

  HttpEnd(BodyPlan plan, Supplier<Headers> trailers) {
    this.plan = plan;
    this.trailers = requireNonNull(trailers);
  }

  Optional<Checksum> checksum() {
    return Optional.ofNullable(checksum);
  }

  /** Returns a stream that makes the checks in place of reporting its end. */
  InputStream watch(InputStream body) {
    requireNonNull(body);
    return new BlockInputStream() {
      @Override
      public int read(byte[] buffer, int offset, int length) throws IOException {
        int count = body.read(buffer, offset, length);
        if (count < 0) {
          check();
        } else {
          wireBytes += count;
        }
        return count;
      }

      @Override
      public int available() throws IOException {
        return body.available();
      }

      @Override
      public void close() throws IOException {
        body.close();
      }
    };
  }

  /** Returns a verifier that makes the checks before it gives its verdict. */
  BodyVerifier watch(BodyVerifier verifier) {
    return new BodyVerifier() {
      @Override
      public void update(ByteBuffer body, PayloadSink sink) throws IOException {
        requireNotFailed();
        wireBytes += body.remaining();
        try {
          verifier.update(body, sink);
        } catch (IOException e) {
          failure = e;
          throw e;
        }
      }

      @Override
      public VerifiedPayload finish(PayloadSink sink) throws IOException {
        requireNotFailed();
        try {
          check();
          return verifier.finish(sink);
        } catch (IOException e) {
          failure = e;
          throw e;
        }
      }
    };
  }

  private void requireNotFailed() throws IOException {
    if (failure != null) {
      throw failure;
    }
  }

  private void check() throws IntegrityException {
    // The final CRLF may be missing only from a message that was not cut.
    if (wireBytes < plan.wireLength().orElse(0)) {
      throw new MalformedFramingException(
          "the body ends after " + wireBytes + " of " + plan.wireLength().orElseThrow() + " bytes");
    }
    var fields = new HeaderIndex(trailers.get()::forEach);
    for (String name : fields.names()) {
      if (plan.httpTrailer().filter(name::equals).isPresent()) {
        String value = fields.get(name).orElseThrow();
        checksum =
            HeaderValues.trailerAlgorithm(name)
                .flatMap(algorithm -> HeaderValues.plainChecksum(algorithm, value))
                .orElseThrow(() -> new MalformedTrailerException(name, value));
      } else if (HeaderValues.isChecksumHeader(name) || name.equals(HeaderNames.CONTENT_MD5)) {
        throw new MalformedTrailerException(
            "the HTTP trailer " + Text.quote(name) + " was not announced");
      }
    }
  }
}
