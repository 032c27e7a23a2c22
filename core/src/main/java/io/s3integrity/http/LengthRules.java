package io.s3integrity.http;

import static io.s3integrity.internal.header.HeaderNames.CONTENT_LENGTH;
import static io.s3integrity.internal.header.HeaderNames.CONTENT_SHA256;
import static io.s3integrity.internal.header.HeaderNames.DECODED_LENGTH;
import static io.s3integrity.internal.header.HeaderNames.TRANSFER_ENCODING;

import io.s3integrity.chunked.PayloadMode;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.error.S3Error;
import io.s3integrity.error.SizeMismatchException;
import io.s3integrity.internal.Numbers;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.HeaderValues;
import io.s3integrity.internal.header.S3Errors;
import java.util.OptionalLong;

/** The rules for a request's lengths. */
final class LengthRules {
  private LengthRules() {}

  /** Returns the length of the body as it is sent, if the request states it. */
  static OptionalLong wireLength(HeaderIndex headers) throws InvalidHeaderException {
    // RFC 9112 6.3: a transfer encoding overrides the length.
    return isHttpChunked(headers) ? OptionalLong.empty() : HeaderValues.contentLength(headers);
  }

  /** Returns the size of the payload, if the request states it. */
  static OptionalLong payloadSize(
      HeaderIndex headers,
      OptionalLong wireLength,
      PayloadMode mode,
      Operation operation,
      UploadPolicy policy)
      throws IntegrityException {
    OptionalLong decoded =
        headers.get(DECODED_LENGTH).map(Numbers::parse).orElse(OptionalLong.empty());
    if (mode.isChunked()) {
      if (decoded.isEmpty() && (policy.isStrict() || headers.has(DECODED_LENGTH))) {
        throw missingLength(headers, DECODED_LENGTH);
      }
      return decoded;
    }
    if (decoded.isPresent() && hasUndecodedStreamingLiteral(headers)) {
      return agreed(decoded, wireLength);
    }
    boolean endsWithStream = policy.allowsMissingLength() && !headers.has(TRANSFER_ENCODING);
    if (wireLength.isEmpty() && operation.isUpload() && !endsWithStream) {
      if (!isHttpChunked(headers)) {
        throw missingLength(headers, CONTENT_LENGTH);
      }
      if (policy.isStrict()) {
        throw headers.refuse(TRANSFER_ENCODING, S3Errors.notImplemented("Transfer-Encoding"));
      }
    }
    if (!operation.isUpload() || !headers.has(DECODED_LENGTH)) {
      return wireLength;
    }
    // Nothing is decoded here, so a body that is longer than this would be stored with its framing.
    if (decoded.isEmpty()) {
      throw headers.invalidValue(DECODED_LENGTH);
    }
    return agreed(decoded, wireLength);
  }

  private static OptionalLong agreed(OptionalLong decoded, OptionalLong wireLength)
      throws SizeMismatchException {
    if (wireLength.isPresent() && !wireLength.equals(decoded)) {
      throw new SizeMismatchException(decoded.orElseThrow(), wireLength.getAsLong());
    }
    return decoded;
  }

  private static boolean isHttpChunked(HeaderIndex headers) {
    return headers.lists(TRANSFER_ENCODING, "chunked");
  }

  private static boolean hasUndecodedStreamingLiteral(HeaderIndex headers) {
    return headers
        .get(CONTENT_SHA256)
        .flatMap(PayloadMode::fromLiteral)
        .filter(PayloadMode::isChunked)
        .isPresent();
  }

  private static InvalidHeaderException missingLength(HeaderIndex headers, String name) {
    return headers.refuse(
        name,
        S3Error.of(
            411, "MissingContentLength", "You must provide the Content-Length HTTP header."));
  }
}
