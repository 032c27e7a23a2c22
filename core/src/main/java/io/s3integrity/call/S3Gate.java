package io.s3integrity.call;

import static java.util.Objects.requireNonNull;

import io.s3integrity.auth.Credential;
import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.hash.Md5Lanes;
import io.s3integrity.http.Headers;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.internal.admission.Authentication;
import io.s3integrity.internal.admission.SentHead;
import io.s3integrity.internal.admission.Stages;
import io.s3integrity.internal.form.Delimiter;
import io.s3integrity.internal.form.FormErrors;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;

/**
 * Takes the requests of an S3 server. For each one it verifies the signature, finds the bucket and
 * key, names the call and checks its headers. It does no I/O, and stores nothing.
 *
 * <pre>{@code
 * var gate = S3Gate.authenticating(RequestAuthenticator.create(), KeyLookup.of("test", "testsecret"));
 *
 * Answer serve(String method, String target, Headers headers, InputStream body) {
 *   try {
 *     S3Call call = gate.admit(method, target, headers, body);
 *     if (call instanceof PutCall put) {
 *       var payload = put.open(body);
 *       byte[] bytes = payload.readAllBytes(); // throws if the upload is damaged
 *       store(put.address(), put.finish(payload.result(), this::findObject), bytes);
 *       return put.answer();
 *     }
 *     throw call.notImplemented();
 *   } catch (IOException | RuntimeException e) {
 *     return Answer.toFailure(method, e);
 *   }
 * }
 * }</pre>
 *
 * <p>The Netty handler and the servlet filter take a gate too, and hand over each call. Immutable:
 * each {@code with} method returns a new gate, and one can serve all threads.
 */
public final class S3Gate {
  private final Optional<Authentication> authentication;
  private final UploadPolicy policy;
  private final Addressing addressing;
  private final boolean usesLanes;

  private S3Gate(
      Optional<Authentication> authentication,
      UploadPolicy policy,
      Addressing addressing,
      boolean usesLanes) {
    this.authentication = authentication;
    this.policy = requireNonNull(policy);
    this.addressing = addressing;
    this.usesLanes = usesLanes;
  }

  private static S3Gate of(Optional<Authentication> authentication) {
    boolean plusIsSpace =
        authentication.filter(each -> each.authenticator().readsPlusInPathAsSpace()).isPresent();
    return new S3Gate(
        authentication,
        UploadPolicy.compatible(),
        new Addressing(List.of(), plusIsSpace, /* passesVersionIds= */ false),
        /* usesLanes= */ false);
  }

  /**
   * Returns a gate that verifies the signature of every request, and its chunk signatures with the
   * same key. What the {@link S3Call#signer() signer} may do is yours to decide.
   */
  public static S3Gate authenticating(RequestAuthenticator authenticator, KeyLookup keys) {
    return of(Optional.of(Authentication.of(authenticator, keys)));
  }

  /**
   * Returns a gate that authenticates with a lookup that answers later, for the Netty handler or
   * {@link #admitAsync}. The lookup needs a timeout of its own.
   *
   * @param keys gives what a {@link KeyLookup} would
   */
  public static S3Gate authenticatingAsync(
      RequestAuthenticator authenticator,
      Function<Credential, ? extends CompletionStage<Optional<SigningKey>>> keys) {
    return of(Optional.of(new Authentication(authenticator, keys)));
  }

  /**
   * Returns a gate that lets anyone in. It refuses a body with signed chunks, unless its policy has
   * {@link UploadPolicy#withSigningKey a key}. A form has to keep to its own policy, whoever signed
   * that.
   */
  public static S3Gate withoutAuthentication() {
    return of(Optional.empty());
  }

  /**
   * Checks requests under this policy, in place of {@link UploadPolicy#compatible()}. Its size
   * bounds hold for the payload of each put, form and part. Any operation that it names is ignored,
   * and it must not turn the MD5 off, since a stored value needs an ETag.
   */
  public S3Gate withPolicy(UploadPolicy policy) {
    return new S3Gate(authentication, policy, addressing, usesLanes);
  }

  /**
   * Names the server's own domains, in place of any earlier ones. With {@code example.com}, a
   * request to the host {@code photos.example.com} is for the bucket {@code photos}, and its whole
   * path is the key. A request to any other host has its bucket at the start of its path.
   *
   * @throws IllegalArgumentException if one is no host name. Case and a port do not count
   */
  public S3Gate withDomains(String... domains) {
    return new S3Gate(authentication, policy, addressing.withDomains(domains), usesLanes);
  }

  /**
   * Passes version ids on in each {@link Address}, for a host that keeps versions. Without this,
   * any id is refused but the text {@code null}, which S3 gives an object that has no versions. So
   * no call acts on another version than was meant.
   */
  public S3Gate withVersionIds() {
    return new S3Gate(authentication, policy, addressing.withVersionIds(), usesLanes);
  }

  /** Hashes the MD5s of concurrent uploads together, where {@link Md5Lanes} can. */
  public S3Gate withMd5Lanes() {
    // The first call starts the warm-up.
    var unused = Md5Lanes.status();
    return new S3Gate(authentication, policy, addressing, true);
  }

  /** Returns the policy. */
  public UploadPolicy policy() {
    return policy;
  }

  /** Tells whether {@link #withMd5Lanes} was asked for. */
  public boolean usesMd5Lanes() {
    return usesLanes;
  }

  /**
   * Takes a request. It waits for the key's lookup.
   *
   * @param target the path and query as on the request line, with nothing decoded
   * @param headers as they were sent, with one character for each byte
   * @param body is read only if it is a POST form, and then up to its file. Give the call the same
   *     stream
   * @throws IntegrityException if the request must be refused. Send {@link Answer#toFailure}
   */
  public S3Call admit(String method, String target, Headers headers, InputStream body)
      throws IOException {
    requireNonNull(body);
    Optional<PendingForm> form = beginForm(method, target, headers);
    return form.isPresent() ? form.get().admit(body) : admit(method, target, headers);
  }

  /**
   * Takes a request by its head alone, as {@link #admit(String, String, Headers, InputStream)} does
   * with all but forms. A form counts as an anonymous {@link OtherCall}.
   *
   * @throws IntegrityException if the request must be refused. Send {@link Answer#toFailure}
   */
  public S3Call admit(String method, String target, Headers headers) throws IntegrityException {
    return route(Stages.await(authenticate(SentHead.of(method, target, headers))));
  }

  /**
   * Takes a request by its head without waiting. The headers are read before it returns, and the
   * stage completes on the thread on which the key's lookup does. To take forms too, first ask
   * {@link #beginForm}.
   */
  public CompletionStage<S3Call> admitAsync(String method, String target, Headers headers) {
    return Stages.then(authenticate(SentHead.of(method, target, headers)), this::route);
  }

  /**
   * Begins to take a POST form, for a host that does not block.
   *
   * @return empty if the request is no form, and so is for {@link #admitAsync}
   * @throws IntegrityException if the form has no boundary
   */
  public Optional<PendingForm> beginForm(String method, String target, Headers headers)
      throws IntegrityException {
    if (!method.equals("POST")) {
      return Optional.empty();
    }
    SentHead sent = SentHead.of(method, target, headers);
    Optional<CallHead> post =
        Delimiter.isAnnouncedBy(sent.index())
            ? unauthenticated(sent).filter(CallHead::isPostToBucket)
            : Optional.empty();
    return post.isEmpty()
        ? Optional.empty()
        : Optional.of(new PendingForm(post.get(), authentication));
  }

  private CompletableFuture<SentHead> authenticate(SentHead head) {
    if (authentication.isEmpty()) {
      return CompletableFuture.completedFuture(head);
    }
    Authentication how = authentication.get();
    Optional<String> bucket = addressing.bucketInHost(head.target(), head.index());
    CompletableFuture<SentHead> signed =
        bucket.isPresent() ? how.verifyVirtualHosted(head, bucket.get()) : how.verify(head);
    // Its credentials may well be in a body that has been encoded in the wrong way.
    boolean isFormOfAnotherType =
        signed.isCompletedExceptionally()
            && unauthenticated(head).filter(CallHead::lacksItsForm).isPresent()
            && !how.hasCredentials(head);
    return isFormOfAnotherType ? CompletableFuture.failedFuture(FormErrors.notAForm()) : signed;
  }

  /** A head that is faulty is refused in the usual order, which begins with its signature. */
  private Optional<CallHead> unauthenticated(SentHead sent) {
    try {
      return Optional.of(new CallHead(sent, addressing, policy, usesLanes));
    } catch (IntegrityException foundAgainAfterTheSignature) {
      return Optional.empty();
    }
  }

  private S3Call route(SentHead sent) throws IntegrityException {
    var head = new CallHead(sent, addressing, policy, usesLanes);
    if (head.name.isEmpty()) {
      return OtherCall.of(head);
    }
    return switch (head.name.get()) {
      case "PutObject" -> new PutCall(head);
      case "CopyObject" -> new CopyCall(head);
      case "GetObject", "HeadObject", "GetObjectAttributes" ->
          new ReadCall(head, authentication.isPresent() && sent.signature().isEmpty());
      case "DeleteObject", "DeleteObjects" -> new DeleteCall(head);
      case "CreateMultipartUpload" -> new CreateUploadCall(head);
      case "UploadPart" -> new PartCall(head);
      case "UploadPartCopy" -> new PartCopyCall(head);
      case "ListParts" -> new ListPartsCall(head);
      case "CompleteMultipartUpload" -> new CompleteUploadCall(head);
      case "AbortMultipartUpload" -> new AbortUploadCall(head);
      default -> OtherCall.of(head);
    };
  }
}
