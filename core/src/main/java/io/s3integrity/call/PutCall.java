package io.s3integrity.call;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.Operation;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.object.IntegrityRecord;
import io.s3integrity.object.WriteConditions;
import io.s3integrity.verify.VerifiedPayload;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * A call whose payload is a whole object, which is PutObject, or PostObject for a browser's form.
 *
 * <pre>{@code
 * var payload = put.open(body);
 * payload.transferTo(staging); // throws if the upload is damaged
 * synchronized (lock) {
 *   commit(put.address(), staging, put.finish(payload.result(), this::findObject));
 * }
 * return put.answer();
 * }</pre>
 */
public final class PutCall extends S3Call {
  private final ConditionalWrite destination;
  private final Map<String, String> storedHeaders;
  private final Function<Map<String, String>, Answer> success;

  PutCall(CallHead head) throws IntegrityException {
    this(
        head,
        head.parse(head.policy.withOperation(Operation.PUT_OBJECT)),
        headers -> Answer.empty(200, headers));
  }

  /** The last argument makes the answer of the ETag and checksum headers. */
  PutCall(CallHead head, UploadRequest request, Function<Map<String, String>, Answer> success)
      throws IntegrityException {
    super(head, request);
    this.success = success;
    destination =
        new ConditionalWrite(
            head.address(), WriteConditions.ofPut(head.headers, head.policy.profile()));
    storedHeaders = StoredHeaders.of(head.index, request());
  }

  /** Returns the object to write. */
  public Address address() {
    return destination.address();
  }

  /**
   * Evaluates the request's conditions, such as {@code If-None-Match: *}. Call it before the body
   * to spare the client an upload, and again under the lock that puts the object in place, unless
   * {@code finish} runs there.
   *
   * @param objects finds the object that an address holds now
   * @throws IntegrityException 412, or 404 for {@code If-Match} without an object
   */
  public void checkConditions(IoFunction<Address, Optional<StoredObject>> objects)
      throws IOException {
    progress.run(() -> destination.check(objects));
  }

  /**
   * Returns the payload, which is checked as it is read. Keep it where no client can read it until
   * {@link #finish} has returned.
   *
   * @param body as your server gives it, or for a form what {@code admit} has left of it. Behind
   *     the servlet filter this step can be left out
   */
  public VerifyingInputStream open(InputStream body) throws IOException {
    return progress.open(() -> this.body.open(body));
  }

  /**
   * Evaluates the conditions, and returns the value to store with the payload.
   *
   * @param payload the result of this call's stream or verifier, or the one that the Netty handler
   *     or the servlet filter gave
   * @param objects as for {@link #checkConditions}
   * @throws IllegalArgumentException if the result is of any other bytes
   */
  public StoredObject finish(
      VerifiedPayload payload, IoFunction<Address, Optional<StoredObject>> objects)
      throws IOException {
    VerifiedPayload verified = progress.call(() -> body.verdictShownBy(payload));
    checkConditions(objects);
    var object = StoredObject.now(IntegrityRecord.of(request(), verified), storedHeaders);
    progress.succeed(success.apply(request().responseHeaders(verified)));
    return object;
  }

  /**
   * Returns the success to send once the object is stored.
   *
   * @throws IOException what an earlier step threw, if one failed
   */
  public Answer answer() throws IOException {
    return progress.answer();
  }

  @Override
  void read(InputStream source) throws IntegrityException {
    throw notImplemented();
  }
}
