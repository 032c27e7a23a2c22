package io.s3integrity.server;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.object.Preconditions;
import java.io.IOException;

/** The object that a CopyObject or UploadPartCopy reads. */
final class CopySource {
  static final String HEADER = "x-amz-copy-source";

  private CopySource() {}

  static StoredFile open(Store store, Request request) throws IOException {
    String path = request.header(HEADER).orElseThrow();
    Address address = Address.parse(path.replaceFirst("\\?versionId=null$", ""));
    if (address.key().isEmpty()) {
      throw Refusals.invalidArgument(HEADER, path);
    }
    StoredFile source = store.open(address);
    try {
      Preconditions.checkCopySource(
          request.headers(), source.entry().record().etag(), source.entry().modified());
      return source;
    } catch (IntegrityException e) {
      source.close();
      throw e;
    }
  }
}
