package io.s3integrity.netty;

import io.s3integrity.http.UploadRequest;
import io.s3integrity.verify.VerifiedPayload;
import java.util.Map;

/**
 * A request whose body has passed.
 *
 * @param request what its headers declared
 * @param payload its size, ETag and checksums
 */
public record VerifiedUpload(UploadRequest request, VerifiedPayload payload) {
  /** Returns the ETag and checksum headers for the response. */
  public Map<String, String> responseHeaders() {
    return request.responseHeaders(payload);
  }
}
