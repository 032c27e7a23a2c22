package io.s3integrity.server;

import io.netty.buffer.ByteBuf;
import io.s3integrity.call.Answer;
import io.s3integrity.call.S3Call;
import io.s3integrity.verify.VerifiedPayload;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Enumeration;
import java.util.concurrent.Semaphore;

/** Collects a body that is no object, within its own limit and the memory that all share. */
final class SmallBody implements RequestAction {
  /** Serves a call that has read its body. */
  interface Then {
    Answer serve() throws IOException;
  }

  private static final int PAGE = 32 * 1024;

  private final S3Call call;
  private final Semaphore memory;
  private final int maxLength;
  private final Then then;
  private final Deque<ByteBuffer> pages = new ArrayDeque<>();
  private int length;
  private int reserved;

  SmallBody(S3Call call, Semaphore memory, int maxLength, Then then) {
    this.call = call;
    this.memory = memory;
    this.maxLength = maxLength;
    this.then = then;
  }

  @Override
  public void accept(ByteBuf payload) throws IOException {
    if (payload.readableBytes() > maxLength - length) {
      throw ServerErrors.badRequest("MaxMessageLengthExceeded", "Your request was too big.");
    }
    while (payload.isReadable()) {
      if (length % PAGE == 0) {
        addPage();
      }
      int count = Math.min(payload.readableBytes(), PAGE - length % PAGE);
      payload.readBytes(pages.getLast().limit(length % PAGE + count));
      length += count;
    }
  }

  /** The first page is free, so that long documents cannot keep ordinary ones out. */
  private void addPage() throws IOException {
    if (!pages.isEmpty()) {
      if (!memory.tryAcquire(PAGE)) {
        throw ServerErrors.slowDown();
      }
      reserved += PAGE;
    }
    pages.add(ByteBuffer.allocate(PAGE));
  }

  @Override
  public Answer finish(VerifiedPayload verified) throws IOException {
    call.readBody(takePages());
    return then.serve();
  }

  /** Each page is let go once it has been read, since the parser keeps a copy of it. */
  @SuppressWarnings({"ByteBufferBackingArray", "JdkObsolete"}) // They were allocated here.
  private InputStream takePages() {
    return new SequenceInputStream(
        new Enumeration<InputStream>() {
          @Override
          public boolean hasMoreElements() {
            return !pages.isEmpty();
          }

          @Override
          public InputStream nextElement() {
            ByteBuffer page = pages.remove();
            return new ByteArrayInputStream(page.array(), 0, page.position());
          }
        });
  }

  @Override
  public void close() {
    pages.clear();
    memory.release(reserved);
    reserved = 0;
  }
}
