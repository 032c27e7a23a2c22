package io.s3integrity.testkit;

import io.s3integrity.testkit.internal.wire.MultipartSpec;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A multipart upload that S3 accepts, and what its object must be. Immutable. */
public final class UploadInParts {
  private final MultipartSpec spec;
  private final List<Upload> parts;

  UploadInParts(MultipartSpec spec) {
    this.spec = spec;
    parts = spec.parts().stream().map(Upload::new).toList();
  }

  /** Returns the algorithm that it is created with, if any. Each part then has that checksum. */
  public Optional<Algorithm> algorithm() {
    return spec.algorithm();
  }

  /** Returns the checksum headers of CreateMultipartUpload. */
  public Map<String, String> createHeaders() {
    return spec.createHeaders();
  }

  /** Returns the parts, from number 1 on. */
  public List<Upload> parts() {
    return parts;
  }

  /** Returns the body of CompleteMultipartUpload. */
  public String completeXml() {
    return spec.completeXml();
  }

  /** Returns the object's content. */
  public byte[] payload() {
    return spec.payload();
  }

  /** Returns the object's ETag, without quotes. */
  public String etag() {
    return spec.etag();
  }

  /** Returns the object's checksum, with {@code -N} if it is a composite. */
  public Optional<String> checksum() {
    return spec.checksum();
  }

  /** Returns that body for a server whose part ETags, given without quotes, are not MD5s. */
  public String completeXml(List<String> etags) {
    return spec.completeXml(etags);
  }

  @Override
  public String toString() {
    return spec.toString();
  }
}
