package io.s3integrity.netty;

import io.netty.handler.codec.DecoderResult;
import io.netty.handler.codec.http.HttpRequest;
import io.s3integrity.auth.Credential;
import io.s3integrity.call.S3Call;
import java.util.Optional;

/**
 * Who signed a head, and its call. They travel as the head's successful decoder result, which no
 * client can set and which Netty's aggregator and decompressor keep.
 */
final class AdmittedHead extends DecoderResult {
  private final Optional<Credential> signer;
  private final Optional<S3Call> call;

  AdmittedHead(Optional<Credential> signer, Optional<S3Call> call) {
    super(SIGNAL_SUCCESS);
    this.signer = signer;
    this.call = call;
  }

  static Optional<Credential> signerOf(HttpRequest head) {
    return head.decoderResult() instanceof AdmittedHead admitted
        ? admitted.signer
        : Optional.empty();
  }

  static Optional<S3Call> callOf(HttpRequest head) {
    return head.decoderResult() instanceof AdmittedHead admitted ? admitted.call : Optional.empty();
  }
}
