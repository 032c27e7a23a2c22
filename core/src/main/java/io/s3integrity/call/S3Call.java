package io.s3integrity.call;

import static java.util.Objects.requireNonNull;

import io.s3integrity.auth.Credential;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.error.S3Error;
import io.s3integrity.http.Headers;
import io.s3integrity.http.Operation;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.internal.Text;
import io.s3integrity.internal.form.FormErrors;
import io.s3integrity.internal.header.S3Errors;
import io.s3integrity.verify.BodyVerifier;
import io.s3integrity.verify.Hashing;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * One request whose head has passed an {@link S3Gate}. Its kind says what it needs from the host's
 * storage. The kinds are fixed, and a call that S3 gains arrives as an {@link OtherCall}.
 *
 * <p>First give the call its body: to {@code open} if it is a {@link PutCall} or a {@link
 * PartCall}, and to {@link #readBody} otherwise. A call that writes then gives the value to store
 * from {@code finish}, and after that its {@code answer}. No value and no success can be had
 * without the checks that come before it, and a step out of order throws {@link
 * IllegalStateException}.
 *
 * <p>A call serves one request. Once its body has been refused, or a check on what it is to store
 * has failed, the later steps fail too. They can run on different threads, if you hand the call
 * over safely.
 */
public abstract sealed class S3Call
    permits PutCall,
        CopyCall,
        ReadCall,
        DeleteCall,
        CreateUploadCall,
        PartCall,
        PartCopyCall,
        ListPartsCall,
        CompleteUploadCall,
        AbortUploadCall,
        OtherCall {
  final CallHead head;
  final CallBody body;
  final CallProgress progress = new CallProgress();

  S3Call(CallHead head, Operation operation) throws IntegrityException {
    this(head, head.parse(head.policy.withOperation(operation)));
  }

  S3Call(CallHead head, UploadRequest request) {
    this.head = head;
    body = new CallBody(head, request);
  }

  /**
   * Returns the name in S3's API reference, such as {@code PutObject}. It is empty only for an
   * {@link OtherCall} that is not known.
   */
  public final Optional<String> name() {
    return head.name;
  }

  /** Returns the bucket, which every call has but those about the whole server. */
  public final Optional<String> bucket() {
    return head.resource.bucket();
  }

  /** Returns the decoded key, if the request's target or its form names an object. */
  public final Optional<String> key() {
    return head.resource.key();
  }

  /** Returns who signed. It is empty for an anonymous request, and without authentication. */
  public final Optional<Credential> signer() {
    return head.sent.signer();
  }

  /**
   * Returns the headers by their names in lower case, with the lines of one name joined by commas.
   * Those of {@link Headers#ofRequest} are among them. The gate acts on none for ACLs, tags,
   * encryption or Object Lock, so serve or refuse those yourself, also as {@link #parameters}. A
   * form has the headers that a PutObject would have for its fields.
   */
  public final Map<String, String> headers() {
    return head.index.asMap();
  }

  /**
   * Returns the query's decoded parameters, each with its first value, which can be empty. For a
   * form it returns the fields in their place, by their names in lower case.
   */
  public final Map<String, String> parameters() {
    return head.parameters.asMap();
  }

  /**
   * Returns what the headers declare of the body, such as its size. A body that is read through
   * this, and not through the call, does not count for the call.
   */
  public final UploadRequest request() {
    return body.request();
  }

  /**
   * Reads and verifies the body of a call that is no upload, and leaves the stream open. A call
   * that was sent a body succeeds only after this. Behind the Netty handler or the servlet filter,
   * pass the bytes that they gave you.
   *
   * @throws IntegrityException if the body is damaged, malformed or too long, or 501 for a {@link
   *     PutCall} or {@link PartCall}, whose bodies only their {@code open} takes
   */
  public final void readBody(InputStream body) throws IOException {
    requireNonNull(body);
    progress.run(() -> read(body));
  }

  void read(InputStream source) throws IOException {
    var unused = body.readSmall(source);
  }

  /**
   * Returns the verifier to push the body into, for a host that does not block. A call that is no
   * upload then needs the verified bytes in {@link #readBody}, if it has a use for them.
   *
   * @throws IllegalStateException if the call has its body already, or is a part that has not been
   *     {@link PartCall#checkUpload checked} against its upload
   */
  public final BodyVerifier newVerifier() {
    return newVerifier(Headers::none, head.hashing());
  }

  /** Returns a verifier that asks for the HTTP trailers when it is finished. */
  public final BodyVerifier newVerifier(Supplier<Headers> httpTrailers, Hashing hashing) {
    requireReadyForBody();
    return body.newVerifier(httpTrailers, hashing);
  }

  void requireReadyForBody() {}

  /** Returns the size of a body that the call has no use for, and that has a good verdict. */
  final long requireVerdict() throws IOException {
    return progress.call(body::requireVerdict);
  }

  /**
   * Returns the refusal to throw if you do not have the call's bucket: 404 {@code NoSuchBucket}.
   */
  public final IntegrityException noSuchBucket() {
    S3Error error = S3Error.of(404, "NoSuchBucket", "The specified bucket does not exist");
    return new RequestRefusedException(
        bucket().map(name -> error.with("BucketName", name)).orElse(error));
  }

  /** Returns the refusal to throw if the signer may not make the call: 403 {@code AccessDenied}. */
  public final IntegrityException accessDenied() {
    return S3Errors.accessDenied();
  }

  /**
   * Returns the refusal to throw for a call that you do not serve: 501 {@code NotImplemented}, or
   * S3's 412 for a POST to a bucket that is no form.
   */
  public final IntegrityException notImplemented() {
    return head.lacksItsForm() ? FormErrors.notAForm() : S3Errors.operationNotImplemented();
  }

  /** Returns the name, bucket and key in a form that is safe to log. */
  @Override
  public final String toString() {
    String path = "/" + bucket().orElse("") + key().map(key -> "/" + key).orElse("");
    return name().orElse("An unknown call") + " " + Text.quote(path);
  }
}
