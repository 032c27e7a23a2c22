package io.s3integrity.servlet;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.error.S3Error;
import io.s3integrity.http.Headers;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.internal.wire.WireRelay;
import io.s3integrity.verify.BodyVerifier;
import io.s3integrity.verify.VerifiedPayload;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One checked request, through all its dispatches. It decides when a refusal is sent: as the
 * servlet returns, so that what it staged is gone by the time the client hears; or at once, if no
 * dispatch is under way whose end we would see.
 */
final class CheckedExchange {
  private final HttpServletRequest original;
  private final UploadRequest upload;
  private final boolean asSent;
  private final SuccessBarrier barrier;
  private final RawBody raw;
  private final BodyReader body;
  private final PayloadStream payload;
  private final PayloadAccess access = new PayloadAccess();
  private final DispatchState dispatch = new DispatchState();
  private volatile @Nullable HeldAsyncContext cycle;

  /** A container may deny it once the servlet has also asked to dispatch or to complete. */
  private volatile boolean wentAsync;

  /** After a timeout or an error, nobody may wait for the rest of the body. */
  private volatile boolean mayWait = true;

  private volatile boolean hasBegun;
  private volatile boolean sentError;

  /** The container may now be using the request's objects for another one. */
  private volatile boolean over;

  CheckedExchange(
      HttpServletRequest request,
      HttpServletResponse response,
      RawBody raw,
      UploadRequest upload,
      Function<Supplier<Headers>, BodyVerifier> withTrailers,
      boolean asSent) {
    this.asSent = asSent;
    this.original = request;
    this.upload = upload;
    barrier =
        new SuccessBarrier(request, response, () -> payload().discardRest(), this::onErrorSent);
    this.raw = raw;
    BodyVerifier verifier = withTrailers.apply(raw::trailers);
    body =
        new BodyReader(
            raw,
            upload,
            asSent ? new WireRelay(verifier, upload.mode(), upload.size()) : verifier,
            this::actOnVerdict);
    payload = new PayloadStream(body, this);
  }

  UploadRequest upload() {
    return upload;
  }

  Map<String, Optional<String>> headerCorrections() {
    return asSent ? Map.of() : upload.headerCorrections();
  }

  /** Returns the name of the aws-chunked trailer that a servlet cannot find in the body. */
  Optional<String> decodedTrailer() {
    return Optional.ofNullable(original.getHeader("x-amz-trailer"))
        .filter(announced -> !asSent && upload.mode().isChunked())
        .map(announced -> announced.replace(",", "").strip().toLowerCase(Locale.ROOT))
        .filter(name -> !name.isEmpty());
  }

  PayloadStream payload() {
    return payload;
  }

  PayloadAccess access() {
    return access;
  }

  RawBody raw() {
    return raw;
  }

  HttpServletResponse hold(HttpServletResponse response) {
    return barrier.isOpen() ? response : new HeldResponse(response, barrier);
  }

  Optional<IntegrityException> failure() {
    return body.failure();
  }

  VerifiedPayload result() throws IntegrityException {
    if (failure().isPresent()) {
      throw failure().get();
    }
    return payload
        .result()
        .orElseThrow(
            () ->
                new IllegalStateException(
                    "No verdict yet: the payload has not been read to its end"));
  }

  /** Runs one dispatch, or a forward or include within one. */
  void serve(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    if (!dispatch.enter()) {
      boolean wasIncluding =
          barrier.setIncluding(request.getDispatcherType() == DispatcherType.INCLUDE);
      try {
        passOn(request, response, chain);
      } finally {
        barrier.setIncluding(wasIncluding);
      }
      if (request.getDispatcherType() == DispatcherType.FORWARD) {
        // A container may end the response as the forward returns.
        reachVerdictUnlessAsync();
      }
      return;
    }
    if (!body.hasVerdict()) {
      // An error page can turn a refusal, which needed no verdict, into a success.
      barrier.holdAgain();
    }
    if (request.getDispatcherType() == DispatcherType.ERROR) {
      raw.distrustEnd();
    }
    wentAsync = false;
    Optional<IntegrityException> thrown = Optional.empty();
    try {
      verifyIfEmpty();
      if (failure().isEmpty()) {
        passOn(request, response, chain);
      }
      reachVerdictUnlessAsync();
    } catch (IOException | ServletException | RuntimeException e) {
      thrown = failure().or(() -> IntegrityException.find(e));
      if (thrown.isEmpty() || (failure().isEmpty() && response.isCommitted())) {
        throw e;
      }
    } finally {
      dispatch.leave();
      if (sentError) {
        raw.distrustEnd();
      }
    }
    Optional<IntegrityException> refusal = thrown.or(this::failure);
    if (refusal.isPresent()) {
      refuse(refusal.get(), thrown.isPresent());
    }
    dispatch.runWaiting();
  }

  /** Nothing obliges a servlet to read an empty payload. Without a size, only a read can tell. */
  private void verifyIfEmpty() {
    if (!hasBegun && upload.size().orElse(0) == 0) {
      payload.update(BodyReader::fill);
    }
    hasBegun = true;
  }

  /** A container drops the unread body as it handles an error, which waits for a dispatch. */
  private void onErrorSent() {
    sentError = true;
    if (!dispatch.isUnderWay()) {
      raw.distrustEnd();
    }
  }

  HeldAsyncContext beginCycle(AsyncContext context, boolean isOfOriginals) {
    var begun = new HeldAsyncContext(context, this, isOfOriginals);
    cycle = begun;
    wentAsync = true;
    return begun;
  }

  HeldAsyncContext cycleOf(AsyncContext context) {
    HeldAsyncContext known = cycle;
    return known != null && known.wraps(context)
        ? known
        : beginCycle(context, /* isOfOriginals= */ false);
  }

  HeldAsyncContext currentCycle() {
    if (!original.isAsyncStarted()) {
      throw new IllegalStateException("A ReadListener needs startAsync() first");
    }
    return cycleOf(original.getAsyncContext());
  }

  /** Runs an action once the servlet has returned, as a container does with its own callbacks. */
  void afterDispatch(Runnable action) {
    dispatch.runAfter(action);
  }

  void stopWaiting() {
    mayWait = false;
    raw.distrustEnd();
  }

  void end() {
    over = true;
    raw.fail(new IOException("The request has ended"));
  }

  boolean isOver() {
    return over;
  }

  /** Completes an asynchronous request, once a success has its verdict. */
  void endAsync(Runnable complete) {
    Runnable end =
        () -> {
          barrier.open();
          if (barrier.isRefused() && mayWait && !over) {
            payload.update(unused -> raw.discardLeftovers());
          }
          complete.run();
        };
    refuseIfTimeIsUp();
    if (needsVerdict()) {
      payload.discardRest(end);
    } else {
      end.run();
    }
  }

  private void passOn(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    if (request instanceof CheckedRequest
        || (request instanceof ServletRequestWrapper outer
            && outer.isWrapperFor(CheckedRequest.class))) {
      chain.doFilter(request, response);
    } else {
      HttpServletResponse held = hold(response);
      chain.doFilter(new CheckedRequest(request, held, this), held);
    }
  }

  private boolean needsVerdict() {
    return !body.hasVerdict() && !barrier.isRefused() && barrier.isSuccess();
  }

  /** It takes no lock of the payload's, which a thread that waits for the client may hold. */
  private void refuseIfTimeIsUp() {
    if (!mayWait && needsVerdict()) {
      var timeout =
          new RequestRefusedException(
              S3Error.of(400, "RequestTimeout", "The request's body did not arrive in time."));
      raw.fail(timeout);
      barrier.refuse(timeout, true);
    }
  }

  private void reachVerdictUnlessAsync() {
    if (wentAsync || original.isAsyncStarted()) {
      return;
    }
    refuseIfTimeIsUp();
    if (needsVerdict() && !payload.discardRest()) {
      var cause = new IllegalStateException("The servlet left its ReadListener before the end");
      payload.update(each -> each.fail(cause));
    }
    barrier.open();
  }

  private void actOnVerdict() {
    if (!over) {
      failure()
          .ifPresentOrElse(error -> barrier.refuse(error, !dispatch.isUnderWay()), barrier::open);
    }
  }

  private void refuse(IntegrityException error, boolean wasThrown) throws IOException {
    barrier.refuse(error, true);
    if (barrier.isSuccess()) {
      // It was committed past our wrapper. Most containers now break the connection.
      throw new IOException("The request was refused after its response had begun", error);
    }
    if (!wentAsync) {
      payload.update(unused -> raw.discardLeftovers());
    } else if (wasThrown) {
      Objects.requireNonNull(cycle).complete();
    }
  }
}
