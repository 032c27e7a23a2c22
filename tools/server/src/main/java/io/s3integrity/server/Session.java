package io.s3integrity.server;

import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpUtil;
import io.s3integrity.call.Answer;
import io.s3integrity.error.IntegrityException;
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

  private String method = "GET";

  /** True from a request's head to its last content or failure. */
  private boolean inRequest;

  /** Absent once the request has been answered. */
  private @Nullable RequestAction action;

  Session(Router router, Responder responder) {
    this.router = router;
    this.responder = responder;
  }

  static void log(Throwable cause) {
    System.err.println("s3integrity: " + cause);
  }

  void begin(HttpRequest head) {
    inRequest = true;
    method = head.method().name();
    try {
      action = router.route(IntegrityHandler.call(head));
      if (HttpUtil.is100ContinueExpected(head)) {
        responder.sendContinue();
      }
    } catch (IOException | RuntimeException e) {
      fail(e);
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
          answer(action.finish(verified.get().payload()));
        }
      }
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      fail(e);
    } finally {
      content.release();
    }
  }

  void refuse(UploadFailure failure) {
    boolean answered = inRequest && action == null;
    inRequest = false;
    discard();
    if (failure.needsAnswer() && !answered) {
      method = failure.request().method().name();
      fail(failure.cause());
    }
  }

  void timeOut() {
    if (action != null) {
      fail(ServerErrors.requestTimeout());
    }
    close();
  }

  void close() {
    discard();
    responder.close();
  }

  private void answer(Answer answer) throws IOException {
    discard();
    responder.send(answer);
  }

  private void fail(Throwable cause) {
    try {
      answer(Answer.toFailure(method, refusalFor(cause)));
    } catch (IOException e) {
      throw new AssertionError("An error's body is in memory", e);
    }
  }

  private void discard() {
    RequestAction ended = action;
    action = null;
    try {
      if (ended != null) {
        ended.close();
      }
    } catch (IOException e) {
      log(e);
    }
  }

  /** Logs a failure that has no S3 error of its own, and gives it one. */
  static IntegrityException refusalFor(Throwable cause) {
    if (!(cause instanceof IntegrityException)) {
      log(cause);
    }
    return IntegrityException.answerTo(cause);
  }
}
