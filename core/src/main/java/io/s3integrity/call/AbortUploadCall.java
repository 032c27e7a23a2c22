package io.s3integrity.call;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.Operation;
import io.s3integrity.object.Preconditions;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;

/** AbortMultipartUpload. */
public final class AbortUploadCall extends S3Call {
  private final UploadName upload;

  AbortUploadCall(CallHead head) throws IntegrityException {
    super(head, Operation.OTHER);
    upload = UploadName.in(head);
    Preconditions.checkAbort(head.headers);
  }

  /** Returns the object that the upload is to make. */
  public Address address() {
    return upload.address();
  }

  /** Returns the id under which to look the upload up. */
  public String uploadId() {
    return upload.id();
  }

  /**
   * Has the upload removed, and returns the answer.
   *
   * @param stored what you have under {@link #uploadId()}, or empty if there is none
   * @param removal removes the upload of this id, with its parts, or throws
   * @throws IntegrityException 404 {@code NoSuchUpload}
   */
  public Answer remove(Optional<StoredUpload> stored, IoConsumer<String> removal)
      throws IOException {
    requireVerdict();
    removal.accept(upload.require(stored).id());
    return Answer.empty(204, Map.of());
  }
}
