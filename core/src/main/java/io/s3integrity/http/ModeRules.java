package io.s3integrity.http;

import static io.s3integrity.internal.header.HeaderNames.CONTENT_ENCODING;
import static io.s3integrity.internal.header.HeaderNames.CONTENT_SHA256;

import io.s3integrity.chunked.PayloadMode;
import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.S3Errors;
import io.s3integrity.internal.signing.PayloadHash;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Collectors;

/** The rules for {@code x-amz-content-sha256} and {@code Content-Encoding}. */
final class ModeRules {
  private static final String AWS_CHUNKED = "aws-chunked";

  private ModeRules() {}

  static PayloadMode parse(
      HeaderIndex headers,
      DeclaredSigning authentication,
      CallLookup call,
      Operation operation,
      UploadPolicy policy)
      throws InvalidHeaderException {
    Optional<String> value = headers.get(CONTENT_SHA256);
    if (value.isEmpty()) {
      if (authentication == DeclaredSigning.SIGV4_HEADER && policy.isStrict()) {
        throw PayloadHash.missing(headers);
      }
      return PayloadMode.UNDECLARED;
    }
    PayloadMode mode = PayloadMode.fromLiteral(value.get()).orElse(PayloadMode.SHA256);
    // Such a host decides itself who may send chunks, and has to be able to refuse a forgery first.
    boolean isHostsToAllow =
        policy.isAsSent()
            && mode.isChunked()
            && !(mode.hasChunkSignatures() && policy.checksSignatures());
    if (mode == PayloadMode.UNSIGNED) {
      requireNoChunkedEncoding(headers, operation);
    } else if (authentication == DeclaredSigning.PRESIGNED_OR_SIGV2 && !isHostsToAllow) {
      // S3 compares any other value with the body's hash, even a streaming literal.
      return PayloadMode.SHA256;
    } else if (mode.isChunked()) {
      requireStreamingAllowed(
          headers,
          authentication == DeclaredSigning.ANONYMOUS
              && mode.hasChunkSignatures()
              && !isHostsToAllow,
          operation.isUpload() || call.is("PutObjectAnnotation"));
    } else {
      PayloadHash.requireValid(headers, value.get());
    }
    return mode;
  }

  /** Returns the encoding to store with the object. */
  static Optional<String> storedEncoding(HeaderIndex headers, PayloadMode mode) {
    Optional<String> encoding = headers.get(CONTENT_ENCODING);
    if (mode.isChunked() && AWS_CHUNKED.equals(encoding.orElse(null))) {
      return Optional.empty();
    }
    if (mode.isChunked() && hasChunkedEncoding(headers)) {
      // Other items keep the client's spelling and spacing.
      encoding =
          Optional.of(
              Arrays.stream(encoding.orElseThrow().split(","))
                  .filter(item -> !item.isBlank() && !item.strip().equalsIgnoreCase(AWS_CHUNKED))
                  .collect(Collectors.joining(","))
                  .strip());
    }
    return encoding.filter(value -> !value.isEmpty());
  }

  private static boolean hasChunkedEncoding(HeaderIndex headers) {
    return headers.lists(CONTENT_ENCODING, AWS_CHUNKED);
  }

  private static void requireNoChunkedEncoding(HeaderIndex headers, Operation operation)
      throws InvalidHeaderException {
    if (operation.isUpload() && hasChunkedEncoding(headers)) {
      throw headers.refuse(
          CONTENT_ENCODING,
          S3Errors.invalidArgument(
              "aws-chunked encoding is not supported when x-amz-content-sha256 UNSIGNED-PAYLOAD is supplied",
              CONTENT_SHA256,
              "UNSIGNED-PAYLOAD"));
    }
  }

  private static void requireStreamingAllowed(
      HeaderIndex headers, boolean lacksSeed, boolean callTakesIt) throws InvalidHeaderException {
    if (lacksSeed) {
      throw headers.invalidRequest(
          CONTENT_SHA256,
          "Anonymous requests don't support this x-amz-content-sha256 value. Please use UNSIGNED-PAYLOAD or STREAMING-UNSIGNED-PAYLOAD-TRAILER.");
    }
    if (!callTakesIt) {
      throw headers.invalidRequest(
          CONTENT_SHA256, "The value of x-amz-content-sha256 header is invalid.");
    }
  }
}
