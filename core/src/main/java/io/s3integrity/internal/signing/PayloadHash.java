package io.s3integrity.internal.signing;

import static io.s3integrity.internal.header.HeaderNames.CONTENT_SHA256;

import io.s3integrity.chunked.PayloadMode;
import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.S3Errors;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The form of {@code x-amz-content-sha256}. */
public final class PayloadHash {
  private static final Pattern SHA256_HEX = Pattern.compile("[0-9a-fA-F]{64}");

  private PayloadHash() {}

  public static InvalidHeaderException missing(HeaderIndex headers) {
    return headers.invalidRequest(
        CONTENT_SHA256, "Missing required header for this request: " + CONTENT_SHA256);
  }

  /** Refuses a value that is neither a hash nor the literal of a mode. */
  public static void requireValid(HeaderIndex headers, String value) throws InvalidHeaderException {
    if (PayloadMode.fromLiteral(value).isPresent() || SHA256_HEX.matcher(value).matches()) {
      return;
    }
    String literals =
        Arrays.stream(PayloadMode.values())
            .flatMap(mode -> mode.literal().stream())
            .collect(Collectors.joining(", "));
    throw headers.refuse(
        CONTENT_SHA256,
        S3Errors.invalidArgument(
            CONTENT_SHA256 + " must be " + literals + " or a valid sha256 value.",
            CONTENT_SHA256,
            value));
  }
}
