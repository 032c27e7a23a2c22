package io.s3integrity.servlet;

import io.s3integrity.auth.Credential;
import io.s3integrity.call.IoFunction;
import io.s3integrity.call.PartCall;
import io.s3integrity.call.S3Call;
import io.s3integrity.call.S3Gate;
import io.s3integrity.call.StoredUpload;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.internal.admission.Authentication;
import io.s3integrity.internal.admission.SentHead;
import io.s3integrity.internal.admission.Stages;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Predicate;

/** Hands a head to core's checks, in the way that the host has chosen: by a gate or by a policy. */
sealed interface RequestAdmission {
  String SIGNER = Credential.class.getName();
  String CALL = S3Call.class.getName();

  /**
   * Returns what the head declares, or empty if its body is to go unchecked. The signer and the
   * call become attributes of the request.
   *
   * @param body is read only for the fields of a form
   */
  Optional<UploadRequest> admit(RequestHead head, InputStream body) throws IOException;

  /** Tells whether servlets get each request as it came, and not decoded. */
  default boolean asSent() {
    return false;
  }

  /** Without a lookup of uploads, the host serves no parts. */
  record ByGate(S3Gate gate, Optional<IoFunction<PartCall, Optional<StoredUpload>>> uploads)
      implements RequestAdmission {
    @Override
    public Optional<UploadRequest> admit(RequestHead head, InputStream body) throws IOException {
      if (!head.request().getContextPath().isEmpty()) {
        throw new IllegalStateException(
            "An S3Gate would take the context path for a bucket. Deploy at the root");
      }
      S3Gate ofProtocol = gate.withPolicy(head.adapt(gate.policy()));
      S3Call call =
          // A form's headers are not signed, and its fields cannot be read twice.
          ofProtocol.beginForm(head.method(), head.target(), head).isPresent()
              ? ofProtocol.admit(head.method(), head.target(), head, body)
              : JettyCharsetCase.inEither(
                  head, headers -> ofProtocol.admit(head.method(), head.target(), headers));
      call.signer().ifPresent(signer -> head.request().setAttribute(SIGNER, signer));
      if (call instanceof PartCall part) {
        part.checkUpload(uploads.orElseThrow(part::notImplemented).apply(part));
      }
      head.request().setAttribute(CALL, call);
      return Optional.of(call.request());
    }
  }

  /** The requests that {@code skipsAuthentication} chooses count as anonymous. */
  record ByPolicy(
      PolicySource policies,
      Optional<Authentication> authentication,
      Predicate<HttpServletRequest> skipsAuthentication,
      boolean asSent)
      implements RequestAdmission {
    ByPolicy(PolicySource policies) {
      this(policies, Optional.empty(), request -> false, /* asSent= */ false);
    }

    ByPolicy authenticating(Authentication how) {
      return new ByPolicy(policies, Optional.of(how), skipsAuthentication, asSent);
    }

    ByPolicy skipping(Predicate<? super HttpServletRequest> more) {
      return new ByPolicy(policies, authentication, skipsAuthentication.or(more), asSent);
    }

    ByPolicy takingAsSent() {
      return new ByPolicy(policies, authentication, skipsAuthentication, /* asSent= */ true);
    }

    @Override
    public Optional<UploadRequest> admit(RequestHead head, InputStream body) throws IOException {
      var formless = new FormlessRequest(head.request());
      Optional<SentHead> signed =
          authentication.isPresent() && !skipsAuthentication.test(formless)
              ? Optional.of(verify(head, askingOnce(authentication.get())))
              : Optional.empty();
      signed
          .flatMap(SentHead::signer)
          .ifPresent(signer -> head.request().setAttribute(SIGNER, signer));
      Optional<UploadPolicy> policy = policies.policyFor(formless);
      if (policy.isEmpty()) {
        return Optional.empty();
      }
      SentHead sent = signed.orElseGet(() -> SentHead.of(head.method(), head.target(), head));
      return sent.parse(head.adapt(policy.get()), asSent);
    }

    private static SentHead verify(RequestHead head, Authentication authentication)
        throws IntegrityException {
      return JettyCharsetCase.inEither(
          head,
          headers ->
              Stages.await(
                  authentication.verify(SentHead.of(head.method(), head.target(), headers))));
    }

    /** Both spellings of a head have the same credential. */
    private static Authentication askingOnce(Authentication authentication) {
      Map<Credential, CompletionStage<Optional<SigningKey>>> asked = new HashMap<>(2);
      return new Authentication(
          authentication.authenticator(),
          credential -> asked.computeIfAbsent(credential, authentication.keys()));
    }
  }
}
