package io.s3integrity.call;

import io.s3integrity.internal.Require;
import io.s3integrity.internal.io.FailureLatch;
import io.s3integrity.verify.VerifiedPayload;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** How far a call has got. After a step has failed none runs again, and there is no answer. */
final class CallProgress {
  private final FailureLatch latch = new FailureLatch();
  private @Nullable VerifyingInputStream payload;
  private @Nullable Answer answer;

  void run(FailureLatch.Action step) throws IOException {
    latch.run(step);
  }

  <T> T call(FailureLatch.Step<T> step) throws IOException {
    return latch.call(step);
  }

  /** Opens the bytes to store, whose failure is then the call's. */
  VerifyingInputStream open(FailureLatch.Step<VerifyingInputStream> step) throws IOException {
    Require.state(payload == null, "The payload has been opened already");
    VerifyingInputStream opened = call(step);
    payload = opened;
    return opened;
  }

  boolean hasOpened() {
    return payload != null;
  }

  void requireResultOfOpened(VerifiedPayload shown) throws IOException {
    VerifyingInputStream opened = Require.done(payload, "The payload has not been opened");
    run(() -> CallBody.requireOwn(shown, opened.result()));
  }

  void succeed(Answer success) {
    answer = success;
  }

  Answer answer() throws IOException {
    latch.check();
    if (payload != null) {
      var unused = payload.result();
    }
    return Require.done(answer, "The call has no answer until finish has returned");
  }
}
