package io.s3integrity.http;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ChecksumType;
import io.s3integrity.chunked.PayloadMode;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.internal.RequestTarget;
import io.s3integrity.internal.Require;
import io.s3integrity.internal.form.FormRest;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.HeaderNames;
import io.s3integrity.internal.header.S3Errors;
import io.s3integrity.internal.wire.RelayingInputStream;
import io.s3integrity.internal.wire.WireRelay;
import io.s3integrity.verify.BodyVerifier;
import io.s3integrity.verify.Hashing;
import io.s3integrity.verify.VerifiedPayload;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;

/**
 * An S3 request whose headers have passed S3's rules, and the way to read its body. Immutable.
 *
 * <p>{@link #parse(String, String, Headers, UploadPolicy) parse} checks the headers. {@link
 * #open(InputStream) open} then gives the <i>payload</i>, which is the body without any aws-chunked
 * framing, and checks its size, digests and chunk signatures as it is read:
 *
 * <pre>{@code
 * Map<String, String> putObject(String target, Headers headers, InputStream rawBody, OutputStream temporary)
 *     throws IOException {
 *   var keys = KeyLookup.of("the access key", "its secret");
 *   var signature = RequestAuthenticator.create().verify("PUT", target, headers, keys).orElseThrow();
 *   var policy = UploadPolicy.compatible().withSeed(signature.seed());
 *   var upload = UploadRequest.parse("PUT", target, headers, policy);
 *   upload.require(Operation.PUT_OBJECT); // a copy or ?tagging is a PUT too
 *   try (var payload = upload.open(rawBody)) {
 *     payload.transferTo(temporary); // throws IntegrityException if a check fails
 *     return upload.responseHeaders(payload.result()); // the ETag and checksum to send
 *   }
 * }
 * }</pre>
 *
 * <p>Bytes reach you before the checks have ended, so write them to a temporary place, and make
 * them the object only once {@code result()} has returned. Answer an {@link IntegrityException}
 * with its status and XML. A server that must not block uses {@link #newVerifier()} in place of
 * {@code open}.
 *
 * <p>This does not check who sent the request. For that, first verify its signature with {@link
 * io.s3integrity.auth.RequestAuthenticator}.
 */
public final class UploadRequest {
  private final Operation operation;
  private final PayloadMode mode;
  private final boolean checksSignatures;
  private final Optional<ChecksumAlgorithm> algorithm;
  private final Optional<String> contentEncoding;
  private final boolean announcesTrailer;

  /** The corrections that come from outside the headers: the query's, or a form's. */
  private final Map<String, Optional<String>> otherCorrections;

  private final BodyPlan body;

  UploadRequest(
      Operation operation,
      PayloadMode mode,
      boolean checksSignatures,
      Optional<ChecksumAlgorithm> algorithm,
      Optional<String> contentEncoding,
      boolean announcesTrailer,
      Map<String, Optional<String>> otherCorrections,
      BodyPlan body) {
    this.operation = operation;
    this.mode = mode;
    this.checksSignatures = checksSignatures;
    this.algorithm = algorithm;
    this.contentEncoding = contentEncoding;
    this.announcesTrailer = announcesTrailer;
    this.otherCorrections = otherCorrections;
    this.body = body;
  }

  /**
   * Checks the headers of any S3 request.
   *
   * <p>The digests of a payload that is declared to be empty are compared here, since nothing
   * obliges a host to read it.
   *
   * @param target the path and query as on the request line, which tell the operation and whether
   *     the request is presigned
   * @param headers those of {@link Headers#ofRequest}. With only the headers that were sent, a PUT
   *     whose query has a condition is no upload, unless the policy names it one
   * @throws IntegrityException if the request must be refused without reading its body
   */
  public static UploadRequest parse(
      String method, String target, Headers headers, UploadPolicy policy)
      throws IntegrityException {
    var index = HeaderIndex.of(headers::forEach);
    var parsed = new ParsedTarget(target);
    var call = new CallLookup(method, parsed, index, policy);
    Operation operation = policy.operation().map(call::operation).orElseGet(call::operation);
    return new RequestRules(index, parsed, operation, policy).apply(call);
  }

  /**
   * Checks the headers of a request for a server that has its own routing, decoder and
   * authentication, and that takes its bodies {@linkplain #asSent as they were sent}:
   *
   * <pre>{@code
   * var upload = UploadRequest.parseAsSent(method, target, headers, policy);
   * InputStream body = upload.isPresent() ? upload.get().asSent(rawBody) : rawBody;
   * }</pre>
   *
   * <p>Unlike {@link #parse(String, String, Headers, UploadPolicy) parse}, it leaves to that server
   * which headers are signed, and whether it takes appends. The compatible profile also demands no
   * length and no digest. A PUT with an unknown query parameter counts as an upload, since the
   * server may store it, so do not route by {@link #operation()}.
   *
   * @param headers as they were sent
   * @return empty if the request is to pass unchecked: a read, a delete, a call without a body such
   *     as a copy, a POST that is none of S3's calls, and a form
   * @throws IntegrityException if the request must be refused without reading its body
   */
  public static Optional<UploadRequest> parseAsSent(
      String method, String target, Headers headers, UploadPolicy policy)
      throws IntegrityException {
    return AsSentScope.apply(
        method, new ParsedTarget(target), HeaderIndex.of(headers::forEach), policy);
  }

  /**
   * Checks the headers of a PutObject, or of the policy's operation, that is not presigned.
   *
   * @throws IntegrityException if the request must be refused without reading its body
   * @deprecated Without the method and target, it takes a call such as {@code ?tagging} for an
   *     upload. Use {@link #parse(String, String, Headers, UploadPolicy)}.
   */
  @Deprecated
  @SuppressWarnings("InlineMeSuggester") // A made-up target is what callers are to stop using.
  public static UploadRequest parse(Headers headers, UploadPolicy policy)
      throws IntegrityException {
    return parse("PUT", "/bucket/key", headers, policy);
  }

  /**
   * Checks the fields of a POST form that you have parsed yourself. The body to {@link #open} is
   * then the file alone. The {@code content-length-range} of a readable {@code policy} field
   * narrows the size bounds. The rest of that, and its signature, are for {@link
   * io.s3integrity.auth.RequestAuthenticator#readForm}.
   *
   * @throws IntegrityException if the form must be refused without reading its file
   */
  public static UploadRequest parseForm(Headers fields, UploadPolicy policy)
      throws IntegrityException {
    return FormRules.applyToFields(HeaderIndex.of(fields::forEach), policy);
  }

  /**
   * Checks a form as {@link #parseForm(Headers, UploadPolicy)} does, and its request's headers too.
   * The body to {@link #open} is then the rest of the request's body from the file's first byte,
   * and the file's last byte waits for the verdict. A {@linkplain io.s3integrity.call.S3Gate gate}
   * does this for you, and reads the fields.
   *
   * @param fileOffset how many bytes of the body come before the file. With the rest, they have to
   *     make up any {@code Content-Length}
   * @throws IntegrityException if the form must be refused without reading its file
   */
  public static UploadRequest parseForm(
      Headers request, Headers fields, long fileOffset, UploadPolicy policy)
      throws IntegrityException {
    Require.that(fileOffset >= 0, "An offset cannot be negative");
    return FormRules.apply(HeaderIndex.of(request::forEach), fields, fileOffset, policy);
  }

  /** Returns this request for a file that is followed by the rest of its form. */
  UploadRequest inForm(FormRest rest, Map<String, Optional<String>> corrections) {
    return new UploadRequest(
        operation,
        mode,
        checksSignatures,
        algorithm,
        contentEncoding,
        announcesTrailer,
        corrections,
        body.inForm(rest));
  }

  /**
   * Returns a target's path, with each escape undone once and read as UTF-8. In path style that is
   * {@code /bucket/key}. A plus, {@code //} and {@code ..} stay, so it is no safe file name.
   *
   * @param target the path and query as on the request line
   * @throws IntegrityException 400 {@code InvalidURI} for a broken escape or bytes that are not
   *     UTF-8, since replacing those would make two keys one
   */
  public static String pathOf(String target) throws IntegrityException {
    return RequestTarget.decode(RequestTarget.parse(target).path())
        .orElseThrow(S3Errors::invalidUri);
  }

  /** Returns the operation whose rules were applied. */
  public Operation operation() {
    return operation;
  }

  /**
   * Returns this request if it is that operation. A copy and {@code ?tagging} are PUTs too, so a
   * handler that stores a body has to ask.
   *
   * @throws RequestRefusedException with 501 {@code NotImplemented} if it is another
   */
  public UploadRequest require(Operation wanted) throws RequestRefusedException {
    if (operation != wanted) {
      throw S3Errors.operationNotImplemented();
    }
    return this;
  }

  /** Returns how the body is sent. */
  public PayloadMode mode() {
    return mode;
  }

  /** Tells whether the body has chunk signatures and they are checked. */
  public boolean checksSignatures() {
    return checksSignatures;
  }

  /** Returns the size of the payload, if the request declares it. */
  public OptionalLong size() {
    return body.expectations().size();
  }

  /** Returns the {@code Content-Encoding} to store: the request's, less any aws-chunked framing. */
  public Optional<String> contentEncoding() {
    return contentEncoding;
  }

  /**
   * Tells how to change the request's headers so that they describe the payload, for code that gets
   * that in place of the body. An aws-chunked request becomes a plain {@code UNSIGNED-PAYLOAD} one.
   * The conditions and copy headers that {@link Headers#ofRequest} took from the query are added.
   * For a whole form, its fields take the place of the headers that describe an object.
   *
   * @return each header's new value by its name in lower case, or empty where it is to be removed
   */
  public Map<String, Optional<String>> headerCorrections() {
    Map<String, Optional<String>> changes = new LinkedHashMap<>(otherCorrections);
    if (mode.isChunked()) {
      changes.put(HeaderNames.CONTENT_SHA256, PayloadMode.UNSIGNED.literal());
      changes.put(HeaderNames.DECODED_LENGTH, Optional.empty());
      changes.put(HeaderNames.CONTENT_ENCODING, contentEncoding);
      if (announcesTrailer) {
        // Without the trailer, S3 would refuse the header that names its algorithm.
        changes.put(HeaderNames.TRAILER, Optional.empty());
        changes.put(HeaderNames.SDK_ALGORITHM, Optional.empty());
      }
    }
    if (size().isPresent()) {
      changes.put(HeaderNames.TRANSFER_ENCODING, Optional.empty());
      changes.put(HeaderNames.CONTENT_LENGTH, Optional.of(Long.toString(size().getAsLong())));
    } else {
      changes.put(HeaderNames.CONTENT_LENGTH, Optional.empty());
      if (mode.isChunked() || body.form().isPresent()) {
        changes.put(HeaderNames.TRANSFER_ENCODING, Optional.of("chunked"));
      }
    }
    return Collections.unmodifiableMap(changes);
  }

  /** Returns the algorithm of {@link #checksum}. */
  public Optional<ChecksumAlgorithm> checksumAlgorithm() {
    return algorithm;
  }

  /**
   * Returns the checksum that S3 reports for the payload: the declared one, or else its default.
   */
  public Optional<Checksum> checksum(VerifiedPayload payload) {
    return algorithm.flatMap(payload::checksum);
  }

  /** Returns the ETag and checksum headers of the response to an upload, with lower-case names. */
  public Map<String, String> responseHeaders(VerifiedPayload payload) {
    Map<String, String> headers = new LinkedHashMap<>();
    if (operation.isUpload()) {
      if (payload.hasETag()) {
        headers.put(HeaderNames.ETAG, payload.etag().toQuoted());
      }
      Optional<Checksum> checksum = checksum(payload);
      checksum.ifPresent(value -> headers.put(value.algorithm().headerName(), value.toString()));
      if (checksum.isPresent() && operation == Operation.PUT_OBJECT) {
        headers.put(HeaderNames.CHECKSUM_TYPE, ChecksumType.FULL_OBJECT.name());
      }
    }
    return Collections.unmodifiableMap(headers);
  }

  /**
   * Returns the verified payload of a body from which any HTTP chunking has been removed.
   *
   * <p>Closing it closes the body. If the request has its checksum in HTTP's own trailers, as the
   * compatible profile allows, it is refused unless you use a form of {@code open} that can ask for
   * those.
   */
  public VerifyingInputStream open(InputStream rawBody) {
    return open(rawBody, Headers::none);
  }

  /** Opens a body whose HTTP trailers can be had once it has ended. */
  public VerifyingInputStream open(InputStream rawBody, Supplier<Headers> httpTrailers) {
    return open(rawBody, httpTrailers, Hashing.inline());
  }

  /** Opens a body that is hashed in the given way, such as in lanes that all threads share. */
  public VerifyingInputStream open(InputStream rawBody, Hashing hashing) {
    return open(rawBody, Headers::none, hashing);
  }

  /** Opens a body that has HTTP trailers and is hashed in the given way. */
  public VerifyingInputStream open(
      InputStream rawBody, Supplier<Headers> httpTrailers, Hashing hashing) {
    return body.open(rawBody, httpTrailers, hashing);
  }

  /**
   * Returns a body byte for byte as it came, with any aws-chunked framing, for a decoder of your
   * own. It is verified as it is read. The byte that completes the payload comes only after a good
   * verdict, and otherwise the read throws, so a decoder that never reads the trailer is safe too.
   * Commit and answer only once your decoder has the whole payload.
   *
   * @param rawBody the body without any HTTP chunking, which has to end where the request does
   * @throws IOException if the payload is declared to be empty and its body is bad. Such a body is
   *     read here, since nothing obliges a decoder to read it
   * @throws IllegalStateException if the body is the rest of a form
   */
  public InputStream asSent(InputStream rawBody) throws IOException {
    Require.state(body.form().isEmpty(), "A form's fields have been read, and cannot go on");
    return RelayingInputStream.open(rawBody, new WireRelay(newVerifier(), mode, size()), size());
  }

  /** Returns a verifier to push the body into, for hosts that do not block. */
  public BodyVerifier newVerifier() {
    return newVerifier(Headers::none, Hashing.inline());
  }

  /** Returns a verifier that asks for the HTTP trailers when it is finished. */
  public BodyVerifier newVerifier(Supplier<Headers> httpTrailers, Hashing hashing) {
    return body.newVerifier(httpTrailers, hashing);
  }

  @Override
  public String toString() {
    return "UploadRequest[" + operation + ", " + mode + "]";
  }
}
