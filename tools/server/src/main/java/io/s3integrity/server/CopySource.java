package io.s3integrity.server;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.object.Preconditions;
import java.io.IOException;
import java.util.Arrays;

/** The object that a CopyObject or UploadPartCopy reads. */
final class CopySource {
  static final String HEADER = "x-amz-copy-source";

  private CopySource() {}

  static StoredFile open(Store store, Request request) throws IOException {
    String path = request.header(HEADER).orElseThrow();
    String[] objectAndVersion = path.split("\\?versionId=", 2);
    Refusals.requireNullVersion("versionId", Arrays.stream(objectAndVersion).skip(1).findFirst());
    // Unlike in a request's path, S3 takes a plus for a space here.
    Address address = Address.parse(objectAndVersion[0].replace('+', ' '));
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
