package io.s3integrity.http;

import static java.util.Objects.requireNonNull;

import io.s3integrity.Checksum;
import io.s3integrity.chunked.AwsChunkedDecoder;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.MalformedFramingException;
import io.s3integrity.error.MalformedTrailerException;
import io.s3integrity.internal.Text;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.HeaderNames;
import io.s3integrity.internal.header.HeaderValues;
import io.s3integrity.internal.io.FailureLatch;
import io.s3integrity.verify.BodyVerifier;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.Hashing;
import io.s3integrity.verify.PayloadSink;
import io.s3integrity.verify.PayloadVerifier;
import io.s3integrity.verify.VerifiedPayload;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The engine for a request's body, whether that is pushed in or read. Before the payload's verdict
 * it checks how the HTTP message ended: its length and its trailers.
 */
final class HttpBodyVerifier implements BodyVerifier {
  private final BodyPlan plan;
  private final Supplier<Headers> trailers;
  private final BodyVerifier content;
  private final FailureLatch latch = new FailureLatch();
  private long wireBytes;
  private @Nullable Checksum checksum;
  private boolean finished;

  HttpBodyVerifier(
      BodyPlan plan, Supplier<Headers> trailers, Expectations expected, Hashing hashing) {
    this.plan = plan;
    this.trailers = requireNonNull(trailers);
    this.content =
        plan.format().isPresent()
            ? AwsChunkedDecoder.of(plan.format().get(), expected, hashing)
            : PayloadVerifier.of(withHttpTrailer(plan, expected), hashing);
  }

  private Expectations withHttpTrailer(BodyPlan plan, Expectations expected) {
    return plan.httpTrailer()
        .filter(name -> plan.checksTrailerValue())
        .flatMap(HeaderValues::trailerAlgorithm)
        .map(
            algorithm ->
                expected.toBuilder()
                    .trailingChecksum(algorithm, () -> Optional.ofNullable(checksum))
                    .build())
        .orElse(expected);
  }

  @Override
  public void update(ByteBuffer body, PayloadSink sink) throws IOException {
    latch.check();
    if (finished) {
      throw new IllegalStateException("The body has ended");
    }
    wireBytes += body.remaining();
    latch.run(() -> content.update(body, sink));
  }

  @Override
  public VerifiedPayload finish(PayloadSink sink) throws IOException {
    finished = true;
    latch.run(this::checkEnd);
    return latch.call(() -> content.finish(sink));
  }

  private void checkEnd() throws IntegrityException {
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
