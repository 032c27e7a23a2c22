package io.s3integrity.call;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.Operation;
import io.s3integrity.multipart.MultipartUpload;
import java.io.IOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;

/**
 * CreateMultipartUpload.
 *
 * <pre>{@code
 * StoredUpload upload = create.finish(UUID.randomUUID().toString());
 * uploads.put(upload.id(), upload);
 * return create.answer();
 * }</pre>
 */
public final class CreateUploadCall extends S3Call {
  private final Address address;
  private final MultipartUpload rules;
  private final Map<String, String> storedHeaders;

  CreateUploadCall(CallHead head) throws IntegrityException {
    super(head, Operation.OTHER);
    address = head.address();
    rules = MultipartUpload.parse(head.headers);
    storedHeaders = new HashMap<>(StoredHeaders.of(head.index, request()));
    storedHeaders.putAll(rules.responseHeaders());
  }

  /** Returns the object that the upload is to make. */
  public Address address() {
    return address;
  }

  /**
   * Returns the value to store for the upload.
   *
   * @param uploadId one that you have never given out, and that cannot be guessed
   */
  public StoredUpload finish(String uploadId) throws IOException {
    requireVerdict();
    var upload = new StoredUpload(uploadId, address, Instant.now(), storedHeaders);
    progress.succeed(
        new ResponseXml("InitiateMultipartUploadResult")
            .add(address)
            .add("UploadId", uploadId)
            .toAnswer(rules.responseHeaders()));
    return upload;
  }

  /**
   * Returns the success to send once the upload is stored.
   *
   * @throws IOException what an earlier step threw, if one failed
   */
  public Answer answer() throws IOException {
    return progress.answer();
  }
}
