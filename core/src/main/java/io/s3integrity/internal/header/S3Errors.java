package io.s3integrity.internal.header;

import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.error.S3Error;
import java.util.Locale;
import java.util.Optional;

/** Error responses that S3 gives in more than one place. */
public final class S3Errors {
  private S3Errors() {}

  public static S3Error invalidRequest(String message) {
    return S3Error.of(400, "InvalidRequest", message);
  }

  public static S3Error invalidArgument(String message, String name, String value) {
    return S3Error.of(400, "InvalidArgument", message)
        .with("ArgumentName", name)
        .with("ArgumentValue", value);
  }

  public static S3Error invalidUri() {
    return S3Error.of(400, "InvalidURI", "Couldn't parse the specified URI.");
  }

  public static S3Error notImplemented(String header) {
    return S3Error.of(
            501,
            "NotImplemented",
            "A header you provided implies functionality that is not implemented")
        .with("Header", header);
  }

  public static S3Error internalError() {
    return S3Error.of(500, "InternalError", "We encountered an internal error. Please try again.");
  }

  /** A part that does not carry the algorithm its upload was created with. */
  public static S3Error partAlgorithmMismatch(
      ChecksumAlgorithm expected, Optional<ChecksumAlgorithm> actual) {
    return invalidRequest(
        "Checksum Type mismatch occurred, expected checksum Type: %s, actual checksum Type: %s"
            .formatted(lowerCase(expected), actual.map(S3Errors::lowerCase).orElse("null")));
  }

  /** S3's multipart messages name algorithms in lower case. */
  public static String lowerCase(ChecksumAlgorithm algorithm) {
    return algorithm.name().toLowerCase(Locale.ROOT);
  }
}
