package io.s3integrity.server;

import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpUtil;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.S3Error;
import io.s3integrity.netty.IntegrityHandler;
import io.s3integrity.netty.UploadFailure;
import io.s3integrity.netty.VerifiedUpload;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Takes one connection's requests from head to answer, on its disk thread. */
final class Session {
  private final Router router;
  private final Responder responder;

  /** True from a request's head to its last content or failure. */
  private boolean inRequest;

  /** Absent once the request has been answered. */
  private @Nullable Action action;

  Session(Router router, Responder responder) {
    this.router = router;
    this.responder = responder;
  }

  static void log(Throwable cause) {
    System.err.println("s3integrity: " + cause);
  }

  void begin(HttpRequest head) {
    inRequest = true;
    try {
      action = router.route(Request.parse(head));
      if (HttpUtil.is100ContinueExpected(head)) {
        responder.sendContinue();
      }
    } catch (IOException | RuntimeException e) {
      answer(Reply.error(errorOf(e)));
    }
  }

  void receive(HttpContent content) {
    // Only the last content of a body with a good verdict has a result.
    Optional<VerifiedUpload> verified = IntegrityHandler.result(content);
    inRequest = verified.isEmpty();
    try {
      if (action != null) {
        action.accept(content.content());
        if (verified.isPresent()) {
          answer(action.finish(verified.get()));
        }
      }
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      answer(Reply.error(errorOf(e)));
    } finally {
      content.release();
    }
  }

  void refuse(UploadFailure failure) {
    boolean answered = inRequest && action == null;
    inRequest = false;
    discard();
    if (failure.needsAnswer() && !answered) {
      answer(Reply.error(failure.cause().error()));
    }
  }

  void timeOut() {
    if (action != null) {
      answer(Reply.error(Refusals.requestTimeout().error()));
    }
    close();
  }

  void close() {
    discard();
    responder.close();
  }

  private void answer(Reply reply) {
    discard();
    responder.send(reply);
  }

  private void discard() {
    Action ended = action;
    action = null;
    try {
      if (ended != null) {
        ended.close();
      }
    } catch (IOException e) {
      log(e);
    }
  }

  /** Logs a failure that has no S3 error of its own. */
  static S3Error errorOf(Throwable cause) {
    if (cause instanceof IntegrityException refused) {
      return refused.error();
    }
    log(cause);
    return S3Error.of(500, "InternalError", "We encountered an internal error. Please try again.");
  }
}
