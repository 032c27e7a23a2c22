package io.s3integrity.server;

import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.error.S3Error;

/** The S3 errors that are the server's own business, and have nothing to do with integrity. */
final class ServerErrors {
  private ServerErrors() {}

  static RequestRefusedException badRequest(String code, String message) {
    return new RequestRefusedException(S3Error.of(400, code, message));
  }

  static RequestRefusedException invalidArgument(String name, String value) {
    return new RequestRefusedException(
        S3Error.of(400, "InvalidArgument", "Invalid value for " + name)
            .with("ArgumentName", name)
            .with("ArgumentValue", value));
  }

  static RequestRefusedException noSuchBucket(String bucket) {
    return new RequestRefusedException(
        S3Error.of(404, "NoSuchBucket", "The specified bucket does not exist")
            .with("BucketName", bucket));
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
