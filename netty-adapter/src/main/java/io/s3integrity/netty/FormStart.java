package io.s3integrity.netty;

import io.netty.buffer.ByteBuf;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.LastHttpContent;
import io.s3integrity.call.PendingForm;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.internal.admission.Stages;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** A form whose fields are being read, and which later handlers have not yet heard of. */
record FormStart(HttpRequest head, PendingForm form) {
  /** Takes the fields out of a content. Once they have ended, it starts the lookup. */
  Optional<CompletableFuture<HeadAdmission.LastStep>> take(HttpContent content) {
    try {
      return reachesFile(content.content()) || content instanceof LastHttpContent
          ? Optional.of(Stages.then(form.admit(), call -> HeadAdmission.ofCall(head, call)))
          : Optional.empty();
    } catch (IntegrityException | RuntimeException e) {
      return Optional.of(CompletableFuture.failedFuture(e));
    }
  }

  private boolean reachesFile(ByteBuf content) throws IntegrityException {
    for (ByteBuffer shared : content.nioBuffers()) {
      ByteBuffer wire = shared.slice();
      boolean isReached = form.read(wire);
      content.skipBytes(wire.position());
      if (isReached) {
        return true;
      }
    }
    return false;
  }
}
