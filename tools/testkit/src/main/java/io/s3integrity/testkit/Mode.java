package io.s3integrity.testkit;

import org.apache.commons.codec.digest.DigestUtils;

/** A way of sending a body, as {@code x-amz-content-sha256} selects it. */
public enum Mode implements Capability {
  /** A plain body with its SHA-256. */
  SHA256,
  /** A plain body without a hash. */
  UNSIGNED,
  /** Chunks without signatures, and an optional trailer. */
  STREAMING_UNSIGNED_TRAILER,
  /** Chunks with SigV4 signatures. */
  STREAMING_HMAC,
  /** Chunks and a trailer with SigV4 signatures. */
  STREAMING_HMAC_TRAILER,
  /** Chunks with SigV4a signatures. */
  STREAMING_ECDSA,
  /** Chunks and a trailer with SigV4a signatures. */
  STREAMING_ECDSA_TRAILER;

  String header(byte[] payload) {
    return switch (this) {
      case SHA256 -> DigestUtils.sha256Hex(payload);
      case UNSIGNED -> "UNSIGNED-PAYLOAD";
      case STREAMING_UNSIGNED_TRAILER -> "STREAMING-UNSIGNED-PAYLOAD-TRAILER";
      default ->
          "STREAMING-"
              + Signer.algorithm(isEcdsa())
              + "-PAYLOAD"
              + (allowsTrailer() ? "-TRAILER" : "");
    };
  }

  boolean isChunked() {
    return name().startsWith("STREAMING");
  }

  boolean isSigned() {
    return isChunked() && this != STREAMING_UNSIGNED_TRAILER;
  }

  boolean isEcdsa() {
    return name().contains("ECDSA");
  }

  boolean allowsTrailer() {
    return name().endsWith("TRAILER");
  }

  boolean needsTrailer() {
    return isSigned() && allowsTrailer();
  }
}
