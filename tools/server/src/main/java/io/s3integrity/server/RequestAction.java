package io.s3integrity.server;

import io.netty.buffer.ByteBuf;
import io.s3integrity.call.Answer;
import io.s3integrity.verify.VerifiedPayload;
import java.io.Closeable;
import java.io.IOException;

/** What to do with a request whose head has passed. Closing it discards what was not committed. */
@FunctionalInterface
interface RequestAction extends Closeable {

  /** Takes payload that has no verdict yet. */
  default void accept(ByteBuf payload) throws IOException {}

  /** Runs after a good verdict, and never otherwise. */
  Answer finish(VerifiedPayload verified) throws IOException;

  @Override
  default void close() throws IOException {}

  /** Commits a staged body. */
  interface OnFile {
    Answer finish(StagedFile body, VerifiedPayload verified) throws IOException;
  }

  static RequestAction staging(StagedFile file, OnFile then) {
    return new RequestAction() {
      @Override
      public void accept(ByteBuf payload) throws IOException {
        file.write(payload.nioBuffer());
      }

      @Override
      public Answer finish(VerifiedPayload verified) throws IOException {
        return then.finish(file, verified);
      }

      @Override
      public void close() throws IOException {
        file.close();
      }
    };
  }
}
