package io.s3integrity.chunked;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What {@code x-amz-content-sha256} says of a body. Nothing else selects aws-chunked. */
public enum PayloadMode {
  /** The header is absent: a plain body. */
  UNDECLARED(null),
  /** The header holds the SHA-256 of a plain body. */
  SHA256(null),
  /** A plain body whose hash is not declared. */
  UNSIGNED("UNSIGNED-PAYLOAD"),
  /** Chunks without signatures, and an optional trailer. */
  STREAMING_UNSIGNED_TRAILER("STREAMING-UNSIGNED-PAYLOAD-TRAILER"),
  /** Chunks with SigV4 signatures. */
  STREAMING_HMAC("STREAMING-AWS4-HMAC-SHA256-PAYLOAD"),
  /** Chunks and a trailer with SigV4 signatures. */
  STREAMING_HMAC_TRAILER("STREAMING-AWS4-HMAC-SHA256-PAYLOAD-TRAILER"),
  /** Chunks with SigV4a signatures. */
  STREAMING_ECDSA("STREAMING-AWS4-ECDSA-P256-SHA256-PAYLOAD"),
  /** Chunks and a trailer with SigV4a signatures. */
  STREAMING_ECDSA_TRAILER("STREAMING-AWS4-ECDSA-P256-SHA256-PAYLOAD-TRAILER");

  private static final List<PayloadMode> ALL = List.of(values());

  private final @Nullable String literal;

  PayloadMode(@Nullable String literal) {
    this.literal = literal;
  }

  /** Finds the mode that a literal header value names. Case matters. */
  public static Optional<PayloadMode> fromLiteral(String value) {
    for (PayloadMode mode : ALL) {
      if (value.equals(mode.literal)) {
        return Optional.of(mode);
      }
    }
    return Optional.empty();
  }

  /** Returns the header value that names this mode, if it is a fixed one. */
  public Optional<String> literal() {
    return Optional.ofNullable(literal);
  }

  /** Tells whether the body is aws-chunked. */
  public boolean isChunked() {
    return this == STREAMING_UNSIGNED_TRAILER || hasChunkSignatures();
  }

  /** Tells whether each chunk has a signature. */
  public boolean hasChunkSignatures() {
    return this == STREAMING_HMAC || this == STREAMING_HMAC_TRAILER || isEcdsa();
  }

  /** Tells whether a trailer may follow the chunks. */
  public boolean allowsTrailer() {
    return this == STREAMING_UNSIGNED_TRAILER
        || this == STREAMING_HMAC_TRAILER
        || this == STREAMING_ECDSA_TRAILER;
  }

  boolean isEcdsa() {
    return this == STREAMING_ECDSA || this == STREAMING_ECDSA_TRAILER;
  }
}
