package io.s3integrity.server;

import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.error.S3Error;
import java.util.Optional;

/** The S3 errors that are the server's own business, and have nothing to do with integrity. */
final class Refusals {
  private Refusals() {}

  static RequestRefusedException badRequest(String code, String message) {
    return new RequestRefusedException(S3Error.of(400, code, message));
  }

  static RequestRefusedException invalidArgument(String name, String value) {
    return new RequestRefusedException(
        S3Error.of(400, "InvalidArgument", "Invalid value for " + name)
            .with("ArgumentName", name)
            .with("ArgumentValue", value));
  }

  /** Without versioning, each object's one version is named "null". */
  static void requireNullVersion(String name, Optional<String> version)
      throws RequestRefusedException {
    if (!version.orElse("null").equals("null")) {
      throw invalidArgument(name, version.orElseThrow());
    }
  }

  static RequestRefusedException noSuchBucket(String bucket) {
    return new RequestRefusedException(
        S3Error.of(404, "NoSuchBucket", "The specified bucket does not exist")
            .with("BucketName", bucket));
  }

  static RequestRefusedException noSuchKey(String key) {
    return new RequestRefusedException(
        S3Error.of(404, "NoSuchKey", "The specified key does not exist.").with("Key", key));
  }

  static RequestRefusedException noSuchUpload(String id) {
    return new RequestRefusedException(
        S3Error.of(
                404,
                "NoSuchUpload",
                "The specified upload does not exist. The upload ID may be invalid, or the upload may have been aborted or completed.")
            .with("UploadId", id));
  }

  static RequestRefusedException requestTimeout() {
    return badRequest(
        "RequestTimeout",
        "Your socket connection to the server was not read from or written to within the timeout period.");
  }

  static RequestRefusedException slowDown() {
    return new RequestRefusedException(
        S3Error.of(503, "SlowDown", "Please reduce your request rate."));
  }

  static RequestRefusedException notImplemented(String what) {
    return new RequestRefusedException(
        S3Error.of(501, "NotImplemented", "The example server does not implement " + what));
  }
}
