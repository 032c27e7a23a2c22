package io.s3integrity.file;

import io.s3integrity.call.S3Call;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.internal.header.S3Errors;
import io.s3integrity.internal.io.FailureLatch;
import io.s3integrity.verify.BodyVerifier;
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
import org.jspecify.annotations.Nullable;

/**
 * Takes a request's body piece by piece, and keeps its payload in a temporary file that only a good
 * verdict can put in place. Its methods block, so call them off the event loop, from any thread.
 *
 * <pre>{@code
 * try (var staged = StagedUpload.in(directory, upload)) {
 *   for (ByteBuffer piece : body) {
 *     staged.write(piece);
 *   }
 *   VerifiedPayload payload = staged.finish(); // the verdict
 *   // Here a host can test a condition under its lock, and store the ETag.
 *   staged.commit(file);
 *   respond(upload.responseHeaders(payload));
 * }
 * }</pre>
 */
public final class StagedUpload implements WritableByteChannel {
  private final UploadRequest request;
  private final BodyVerifier verifier;
  private final Path file;
  private final FileChannel channel;
  private final FailureLatch latch = new FailureLatch();
  private @Nullable VerifiedPayload verified;

  private StagedUpload(UploadRequest request, BodyVerifier verifier, Path directory)
      throws IOException {
    this.request = request;
    this.verifier = verifier;
    this.file = directory.resolve("upload-" + UUID.randomUUID() + ".tmp");
    this.channel = FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
  }

  /**
   * Creates the temporary file, in a directory of the file system that it is to stay on.
   *
   * @throws io.s3integrity.error.IntegrityException 501 if the request is no PutObject or
   *     UploadPart, so that its body is nothing to store
   */
  public static StagedUpload in(Path directory, UploadRequest request) throws IOException {
    requireUpload(request);
    return new StagedUpload(request, request.newVerifier(), directory);
  }

  /**
   * Creates the temporary file for the body of a put or a part, whose {@code finish} takes the
   * result of {@link #finish()}.
   *
   * @throws io.s3integrity.error.IntegrityException 501 if it is any other call
   */
  public static StagedUpload in(Path directory, S3Call call) throws IOException {
    requireUpload(call.request());
    return new StagedUpload(call.request(), call.newVerifier(), directory);
  }

  private static void requireUpload(UploadRequest request) throws IntegrityException {
    if (!request.operation().isUpload()) {
      throw S3Errors.operationNotImplemented();
    }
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
    requireOpen();
    verifier.update(body, channel);
    return count;
  }

  /**
   * Ends the body and gives the verdict. After a good one the payload is on the disk, and still in
   * its temporary file. Calling it again gives the same.
   *
   * @throws io.s3integrity.error.IntegrityException if the body is bad
   */
  public synchronized VerifiedPayload finish() throws IOException {
    requireOpen();
    if (verified == null) {
      VerifiedPayload payload = verifier.finish(channel);
      // A force that failed may have dropped pages, so it is not tried again.
      latch.run(() -> channel.force(true));
      verified = payload;
    }
    return verified;
  }

  /**
   * Moves the payload to the target in one step, in place of any file there. It calls {@link
   * #finish} first.
   *
   * @throws io.s3integrity.error.IntegrityException if the body is bad. The target is then
   *     untouched
   */
  public synchronized VerifiedPayload commit(Path target) throws IOException {
    VerifiedPayload payload = finish();
    channel.close();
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

  private void requireOpen() throws ClosedChannelException {
    if (!isOpen()) {
      throw new ClosedChannelException();
    }
  }
}
