package io.s3integrity.http;

import static java.util.Objects.requireNonNull;

import io.s3integrity.Checksum;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.MalformedFramingException;
import io.s3integrity.error.MalformedTrailerException;
import io.s3integrity.internal.Text;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.HeaderNames;
import io.s3integrity.internal.header.HeaderValues;
import io.s3integrity.internal.io.BlockInputStream;
import io.s3integrity.verify.Expectations;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Checks how one HTTP message ended, before its payload's verdict: its length and its trailers. */
final class MessageEndCheck {
  private final BodyPlan plan;
  private final Supplier<Headers> trailers;
  private long wireBytes;
  private @Nullable Checksum checksum;

  MessageEndCheck(BodyPlan plan, Supplier<Headers> trailers) {
    this.plan = plan;
    this.trailers = requireNonNull(trailers);
  }

  /** Returns the plan's expectations with the check of this message's trailer added. */
  Expectations expectations() {
    return plan.httpTrailer()
        .filter(name -> plan.checksTrailerValue())
        .flatMap(HeaderValues::trailerAlgorithm)
        .map(
            algorithm ->
                plan.expectations().toBuilder()
                    .trailingChecksum(algorithm, () -> Optional.ofNullable(checksum))
                    .build())
        .orElse(plan.expectations());
  }

  void count(int bytes) {
    wireBytes += bytes;
  }

  void check() throws IntegrityException {
    // The final CRLF may be missing only from a message that was not cut.
    if (wireBytes < plan.wireLength().orElse(0)) {
      throw new MalformedFramingException(
          "the body ends after " + wireBytes + " of " + plan.wireLength().orElseThrow() + " bytes");
    }
    var fields = HeaderIndex.of(trailers.get()::forEach);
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

  /** Returns the body as a stream that is counted, and checked as it ends. */
  InputStream watch(InputStream body) {
    requireNonNull(body);
    return new BlockInputStream() {
      @Override
      public int read(byte[] buffer, int offset, int length) throws IOException {
        int count = body.read(buffer, offset, length);
        if (count < 0) {
          check();
        } else {
          count(count);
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
}
