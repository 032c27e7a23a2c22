package io.s3integrity.call;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.error.S3Error;
import java.util.Optional;

/** The multipart upload that a request names. */
record UploadName(String id, Address address) {
  static UploadName in(CallHead head) throws IntegrityException {
    return new UploadName(head.parameters.get(CallHead.UPLOAD_ID).orElseThrow(), head.address());
  }

  /** An id alone is not enough, or a right to one key would reach the uploads of all. */
  StoredUpload require(Optional<StoredUpload> found) throws RequestRefusedException {
    return found
        .filter(upload -> upload.id().equals(id) && upload.address().equals(address))
        .orElseThrow(
            () ->
                new RequestRefusedException(
                    S3Error.of(
                            404,
                            "NoSuchUpload",
                            "The specified upload does not exist. The upload ID may be invalid, or the upload may have been aborted or completed.")
                        .with("UploadId", id)));
  }
}
