package io.s3integrity.http;

import io.s3integrity.internal.io.FailureLatch;
import io.s3integrity.verify.BodyVerifier;
import io.s3integrity.verify.PayloadSink;
import io.s3integrity.verify.VerifiedPayload;
import java.io.IOException;
import java.nio.ByteBuffer;

/** The engine for a request's body that is pushed in. */
final class HttpBodyVerifier implements BodyVerifier {
  private final MessageEndCheck end;
  private final BodyVerifier content;
  private final FailureLatch latch = new FailureLatch();
  private boolean finished;

  HttpBodyVerifier(MessageEndCheck end, BodyVerifier content) {
    this.end = end;
    this.content = content;
  }

  @Override
  public void update(ByteBuffer body, PayloadSink sink) throws IOException {
    latch.check();
    if (finished) {
      throw new IllegalStateException("The body has ended");
    }
    end.count(body.remaining());
    latch.run(() -> content.update(body, sink));
  }

  @Override
  public VerifiedPayload finish(PayloadSink sink) throws IOException {
    finished = true;
    latch.run(end::check);
    return latch.call(() -> content.finish(sink));
  }
}
