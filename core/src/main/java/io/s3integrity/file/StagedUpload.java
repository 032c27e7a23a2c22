package io.s3integrity.file;

import io.s3integrity.http.UploadRequest;
import io.s3integrity.verify.BodyVerifier;
import io.s3integrity.verify.PayloadSink;
import io.s3integrity.verify.VerifiedPayload;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.UUID;

/**
 * Takes a request's body piece by piece, and keeps its payload in a temporary file that only a good
 * verdict can put in place. Its methods block, so call them off the event loop, from any thread.
 *
 * <pre>{@code
 * try (var staged = StagedUpload.in(directory, upload)) {
 *   for (ByteBuffer piece : body) {
 *     staged.write(piece);
 *   }
 *   respond(upload.responseHeaders(staged.commit(file)));
 * }
 * }</pre>
 */
public final class StagedUpload implements WritableByteChannel {
  private final UploadRequest request;
  private final BodyVerifier verifier;
  private final Path file;
  private final FileChannel channel;

  private StagedUpload(UploadRequest request, Path file) throws IOException {
    this.request = request;
    this.verifier = request.newVerifier();
    this.file = file;
    this.channel = FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
  }

  /** Creates the temporary file, in a directory of the file system that it is to stay on. */
  public static StagedUpload in(Path directory, UploadRequest request) throws IOException {
    return new StagedUpload(request, directory.resolve("upload-" + UUID.randomUUID() + ".tmp"));
  }

  /** Returns the request that this takes the body of. */
  public UploadRequest request() {
    return request;
  }

  /**
   * Takes all the remaining bytes, which are the body's as it was sent, less any HTTP chunking.
   *
   * @throws io.s3integrity.error.IntegrityException if the body is already known to be bad
   */
  @Override
  public synchronized int write(ByteBuffer body) throws IOException {
    int count = body.remaining();
    verifier.update(body, sink());
    return count;
  }

  /**
   * Ends the body. After a good verdict, it forces the payload to the disk and moves it to the
   * target in one step, in place of any file there.
   *
   * @throws io.s3integrity.error.IntegrityException if the body is bad. The target is then
   *     untouched
   */
  public synchronized VerifiedPayload commit(Path target) throws IOException {
    VerifiedPayload payload = verifier.finish(sink());
    try (channel) {
      channel.force(true);
    }
    Files.move(file, target, StandardCopyOption.ATOMIC_MOVE);
    return payload;
  }

  @Override
  public boolean isOpen() {
    return channel.isOpen();
  }

  /** Deletes the payload, unless it was committed. */
  @Override
  public synchronized void close() throws IOException {
    try {
      channel.close();
    } finally {
      Files.deleteIfExists(file);
    }
  }

  private PayloadSink sink() throws ClosedChannelException {
    if (!isOpen()) {
      throw new ClosedChannelException();
    }
    return PayloadSink.writingTo(channel);
  }
}
