package io.s3integrity.internal.header;

import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.error.S3Error;
import java.io.IOException;
import java.util.Locale;
import java.util.Optional;

/** Error responses that S3 gives in more than one place. */
public final class S3Errors {
  /** The exceptions' package cannot use this one, so the wording is kept there. */
  private static final S3Error INTERNAL = IntegrityException.answerTo(new IOException()).error();

  private S3Errors() {}

  public static S3Error invalidRequest(String message) {
    return S3Error.of(400, "InvalidRequest", message);
  }

  public static S3Error invalidArgument(String message, String name, String value) {
    return S3Error.of(400, "InvalidArgument", message)
        .with("ArgumentName", name)
        .with("ArgumentValue", value);
  }

  /** Refuses the value of a query parameter, or of a header that can stand there too. */
  public static InvalidHeaderException invalidValue(String name, String value) {
    return new InvalidHeaderException(
        invalidArgument("Invalid value for " + name, name, value), name, value);
  }

  public static RequestRefusedException invalidUri() {
    return new RequestRefusedException(
        S3Error.of(400, "InvalidURI", "Couldn't parse the specified URI."));
  }

  public static RequestRefusedException operationNotImplemented() {
    return new RequestRefusedException(
        S3Error.of(501, "NotImplemented", "This server does not implement that operation."));
  }

  public static RequestRefusedException accessDenied() {
    return new RequestRefusedException(S3Error.of(403, "AccessDenied", "Access Denied"));
  }

  public static S3Error noSuchKey() {
    return S3Error.of(404, "NoSuchKey", "The specified key does not exist.");
  }

  public static S3Error tooLong() {
    return S3Error.of(400, "MaxMessageLengthExceeded", "Your request was too big.");
  }

  public static S3Error notImplemented(String header) {
    return S3Error.of(
            501,
            "NotImplemented",
            "A header you provided implies functionality that is not implemented")
        .with("Header", header);
  }

  public static S3Error internalError() {
    return INTERNAL;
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
