package io.s3integrity.auth;

import io.s3integrity.chunked.PayloadMode;
import io.s3integrity.chunked.SigningKey;
import java.util.Optional;

/** The ways to sign that have a canonical request. */
enum SigningAlgorithm {
  SIGV4("AWS4-HMAC-SHA256"),
  SIGV4A("AWS4-ECDSA-P256-SHA256");

  final String label;

  SigningAlgorithm(String label) {
    this.label = label;
  }

  static Optional<SigningAlgorithm> labelled(String label) {
    for (SigningAlgorithm each : values()) {
      if (each.label.equals(label)) {
        return Optional.of(each);
      }
    }
    return Optional.empty();
  }

  boolean isServedBy(SigningKey key) {
    return key.serves(this == SIGV4 ? PayloadMode.STREAMING_HMAC : PayloadMode.STREAMING_ECDSA);
  }
}
