package io.s3integrity.server;

import io.s3integrity.error.S3Error;
import java.io.IOException;

/** An S3 error that is the server's own business, and has nothing to do with integrity. */
final class Refusal extends IOException {
  private static final long serialVersionUID = 1L;

  private final S3Error error;

  Refusal(S3Error error) {
    super(error.code());
    this.error = error;
  }

  S3Error error() {
    return error;
  }

  static Refusal badRequest(String code, String message) {
    return new Refusal(S3Error.of(400, code, message));
  }

  static Refusal invalidArgument(String name, String value) {
    return new Refusal(
        S3Error.of(400, "InvalidArgument", "Invalid value for " + name)
            .with("ArgumentName", name)
            .with("ArgumentValue", value));
  }

  static Refusal noSuchBucket(String bucket) {
    return new Refusal(
        S3Error.of(404, "NoSuchBucket", "The specified bucket does not exist")
            .with("BucketName", bucket));
  }

  static Refusal noSuchKey(String key) {
    return new Refusal(
        S3Error.of(404, "NoSuchKey", "The specified key does not exist.").with("Key", key));
  }

  static Refusal noSuchUpload(String id) {
    return new Refusal(
        S3Error.of(
                404,
                "NoSuchUpload",
                "The specified upload does not exist. The upload ID may be invalid, or the upload may have been aborted or completed.")
            .with("UploadId", id));
  }

  static Refusal requestTimeout() {
    return badRequest(
        "RequestTimeout",
        "Your socket connection to the server was not read from or written to within the timeout period.");
  }

  static Refusal notImplemented(String what) {
    return new Refusal(
        S3Error.of(501, "NotImplemented", "The example server does not implement " + what));
  }
}
