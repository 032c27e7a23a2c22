package io.s3integrity.netty;

import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpRequest;
import io.s3integrity.auth.Credential;
import io.s3integrity.call.PartCall;
import io.s3integrity.call.PendingForm;
import io.s3integrity.call.S3Call;
import io.s3integrity.call.S3Gate;
import io.s3integrity.call.StoredUpload;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.Headers;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.internal.admission.Authentication;
import io.s3integrity.internal.admission.SentHead;
import io.s3integrity.internal.admission.Stages;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.Predicate;

/** Hands a head to core's checks, in the way that the host has chosen: by a gate or by a policy. */
sealed interface HeadAdmission {
  /** What is left to do on the handler's thread, once the host's lookups have answered. */
  interface LastStep {
    /** Returns what the head declares, or empty if its body is to go unchecked. */
    Optional<UploadRequest> take() throws IntegrityException;
  }

  /** Starts the lookups. A refusal is in the future. */
  CompletableFuture<LastStep> begin(ChannelHandlerContext ctx, HttpRequest head);

  /** Returns the reader of the fields that a request needs before it can be admitted, if any. */
  default Optional<PendingForm> beginForm(HttpRequest head) throws IntegrityException {
    return Optional.empty();
  }

  /** Returns the last step for a request that a gate has admitted. */
  static LastStep ofCall(HttpRequest head, S3Call call) {
    return () -> {
      head.setDecoderResult(new AdmittedHead(call.signer(), Optional.of(call)));
      return Optional.of(call.request());
    };
  }

  /** Tells whether later handlers get each request as it came, and not decoded. */
  default boolean asSent() {
    return false;
  }

  /** Without a lookup of uploads, the host serves no parts. */
  record ByGate(
      S3Gate gate,
      Optional<Function<PartCall, ? extends CompletionStage<Optional<StoredUpload>>>> uploads)
      implements HeadAdmission {
    @Override
    public CompletableFuture<LastStep> begin(ChannelHandlerContext ctx, HttpRequest head) {
      Headers headers =
          RequestHeads.view(RequestHeads.headersToCheck(head, gate.policy(), ctx.channel()));
      return Stages.then(
          gate.admitAsync(head.method().name(), head.uri(), headers).thenCompose(this::withUpload),
          call -> ofCall(head, call));
    }

    @Override
    public Optional<PendingForm> beginForm(HttpRequest head) throws IntegrityException {
      return gate.beginForm(head.method().name(), head.uri(), RequestHeads.view(head.headers()));
    }

    private CompletableFuture<S3Call> withUpload(S3Call call) {
      if (!(call instanceof PartCall part)) {
        return CompletableFuture.completedFuture(call);
      }
      return uploads.isEmpty()
          ? CompletableFuture.failedFuture(part.notImplemented())
          : Stages.then(
              uploads.get().apply(part),
              upload -> {
                part.checkUpload(upload);
                return part;
              });
    }
  }

  /** A host's own {@link PolicySource} may change the head, which then has to be indexed anew. */
  record ByPolicy(
      PolicySource policies,
      boolean mayChangeHead,
      Optional<Authentication> authentication,
      Predicate<HttpRequest> skipsAuthentication,
      boolean asSent)
      implements HeadAdmission {
    ByPolicy(PolicySource policies, boolean mayChangeHead) {
      this(policies, mayChangeHead, Optional.empty(), head -> false, /* asSent= */ false);
    }

    ByPolicy authenticating(Authentication how) {
      return new ByPolicy(policies, mayChangeHead, Optional.of(how), skipsAuthentication, asSent);
    }

    ByPolicy skipping(Predicate<? super HttpRequest> more) {
      return new ByPolicy(
          policies, mayChangeHead, authentication, skipsAuthentication.or(more), asSent);
    }

    ByPolicy takingAsSent() {
      return new ByPolicy(
          policies, mayChangeHead, authentication, skipsAuthentication, /* asSent= */ true);
    }

    @Override
    public CompletableFuture<LastStep> begin(ChannelHandlerContext ctx, HttpRequest head) {
      try {
        if (authentication.isEmpty() || skipsAuthentication.test(head)) {
          return CompletableFuture.completedFuture(() -> take(ctx, head, Optional.empty()));
        }
      } catch (Throwable e) {
        return CompletableFuture.failedFuture(e);
      }
      var sent = SentHead.of(head.method().name(), head.uri(), RequestHeads.view(head.headers()));
      return Stages.then(
          authentication.get().verify(sent), signed -> () -> take(ctx, head, Optional.of(signed)));
    }

    @SuppressWarnings("ReferenceEquality") // Only a copy can differ.
    private Optional<UploadRequest> take(
        ChannelHandlerContext ctx, HttpRequest head, Optional<SentHead> signed)
        throws IntegrityException {
      Optional<Credential> signer = signed.flatMap(SentHead::signer);
      if (signer.isPresent()) {
        head.setDecoderResult(new AdmittedHead(signer, Optional.empty()));
      }
      Optional<UploadPolicy> policy = policies.policyFor(ctx, head);
      if (policy.isEmpty()) {
        return Optional.empty();
      }
      HttpHeaders headers = RequestHeads.headersToCheck(head, policy.get(), ctx.channel());
      String method = head.method().name();
      SentHead sent =
          signed.orElseGet(() -> SentHead.of(method, head.uri(), RequestHeads.view(headers)));
      if (signed.isPresent() && (mayChangeHead || headers != head.headers())) {
        sent = sent.changedTo(method, head.uri(), RequestHeads.view(headers));
      }
      return sent.parse(policy.get(), asSent);
    }
  }
}
