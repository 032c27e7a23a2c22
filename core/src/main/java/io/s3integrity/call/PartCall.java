package io.s3integrity.call;

import static java.util.Objects.requireNonNull;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.Operation;
import io.s3integrity.internal.Require;
import io.s3integrity.multipart.MultipartUpload;
import io.s3integrity.verify.VerifiedPayload;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * UploadPart. Which checksum a part needs depends on its upload, so that comes before the body.
 *
 * <pre>{@code
 * var payload = part.open(findUpload(part.uploadId()), body);
 * payload.transferTo(staging); // throws if the part is damaged
 * StoredObject value = part.finish(payload.result());
 * synchronized (lock) {
 *   part.checkUpload(findUpload(part.uploadId())); // it may have been aborted meanwhile
 *   commit(part.uploadId(), part.partNumber(), staging, value);
 * }
 * return part.answer();
 * }</pre>
 */
public final class PartCall extends S3Call {
  private final UploadName upload;
  private final int partNumber;
  private @Nullable MultipartUpload rules;

  PartCall(CallHead head) throws IntegrityException {
    super(head, Operation.UPLOAD_PART);
    upload = UploadName.in(head);
    partNumber = head.partNumber();
  }

  /** Returns the object that the upload is to make. */
  public Address address() {
    return upload.address();
  }

  /** Returns the id under which to look the upload up. */
  public String uploadId() {
    return upload.id();
  }

  /** Returns the part's number, from 1 to 10000. */
  public int partNumber() {
    return partNumber;
  }

  /**
   * Checks the request against its upload. {@link #newVerifier()} needs this first. Call it again
   * under the lock that puts the part in place.
   *
   * @param stored what you have under {@link #uploadId()}, or empty if there is none
   * @throws IntegrityException 404 {@code NoSuchUpload}, or 400 for a checksum of another algorithm
   *     than the upload's
   */
  public void checkUpload(Optional<StoredUpload> stored) throws IOException {
    progress.run(
        () -> {
          StoredUpload found = upload.require(stored);
          if (rules == null) {
            MultipartUpload ofUpload = found.rules();
            body.narrowTo(ofUpload);
            rules = ofUpload;
          }
        });
  }

  /**
   * Calls {@link #checkUpload}, and returns the payload, which is checked as it is read.
   *
   * @param body as your server gives it. Behind the servlet filter this step can be left out
   */
  public VerifyingInputStream open(Optional<StoredUpload> stored, InputStream body)
      throws IOException {
    checkUpload(stored);
    return progress.open(() -> this.body.open(body));
  }

  /**
   * Returns the value to store with the payload.
   *
   * @param payload the result of this call's stream or verifier, or the one that the Netty handler
   *     or the servlet filter gave
   * @throws IllegalArgumentException if the result is of any other bytes
   */
  public StoredObject finish(VerifiedPayload payload) throws IOException {
    VerifiedPayload verified = progress.call(() -> body.verdictShownBy(payload));
    var part = StoredObject.now(requireNonNull(rules).part(verified), Map.of());
    progress.succeed(Answer.empty(200, request().responseHeaders(verified)));
    return part;
  }

  /**
   * Returns the success to send once the part is stored.
   *
   * @throws IOException what an earlier step threw, if one failed
   */
  public Answer answer() throws IOException {
    return progress.answer();
  }

  @Override
  void requireReadyForBody() {
    Require.state(rules != null, "A part's body depends on its upload: call checkUpload first");
  }

  @Override
  void read(InputStream source) throws IntegrityException {
    throw notImplemented();
  }
}
