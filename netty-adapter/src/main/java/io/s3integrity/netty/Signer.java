package io.s3integrity.netty;

import io.netty.handler.codec.DecoderResult;
import io.netty.handler.codec.http.HttpRequest;
import io.s3integrity.auth.Credential;
import java.util.Optional;

/**
 * Who signed a head. It travels as the head's successful decoder result, which no client can set
 * and which Netty's aggregator and decompressor keep.
 */
final class Signer extends DecoderResult {
  private final Credential credential;

  Signer(Credential credential) {
    super(SIGNAL_SUCCESS);
    this.credential = credential;
  }

  static Optional<Credential> of(HttpRequest head) {
    return head.decoderResult() instanceof Signer signer
        ? Optional.of(signer.credential)
        : Optional.empty();
  }
}
