package io.s3integrity.call;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.Operation;
import io.s3integrity.internal.Require;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Any call that is not about an object's content, such as CreateBucket, ListObjectsV2 or
 * PutObjectTagging, and any request that is not known. Route it by its {@link #name()}. Its body is
 * verified like any other, but nothing can make an object of it.
 */
public final class OtherCall extends S3Call {
  private byte @Nullable [] payload;

  private OtherCall(CallHead head, Operation operation) throws IntegrityException {
    super(head, operation);
  }

  static OtherCall of(CallHead head) throws IntegrityException {
    if (head.is(BucketCreation.NAME)) {
      BucketCreation.checkHead(head);
    }
    Operation operation =
        Operation.of(head.sent.method(), head.resource.inPathStyle(), head.headers);
    return new OtherCall(head, operation.isUpload() ? Operation.OTHER : operation);
  }

  @Override
  void read(InputStream source) throws IOException {
    byte[] bytes = body.readSmall(source);
    if (head.is(BucketCreation.NAME)) {
      BucketCreation.checkBody(bytes);
    }
    payload = bytes;
  }

  /**
   * Returns the verified payload, of up to 2 MiB. Ask for it, or for the answer, before you act on
   * the call.
   *
   * @throws IntegrityException 400 {@code UnexpectedContent} if the request has a body that has not
   *     passed {@link #readBody}
   */
  public byte[] payload() throws IOException {
    return verified().clone();
  }

  /**
   * Returns an answer without a body, to which you can {@link Answer#with add headers}.
   *
   * @throws IntegrityException as {@link #payload()} does
   */
  public Answer answer(int status) throws IOException {
    var unused = verified();
    return Answer.empty((int) Require.inRange(status, 200, 599, "status"), Map.of());
  }

  /**
   * Returns a 200 with an XML document of yours.
   *
   * @throws IntegrityException as {@link #payload()} does
   */
  public Answer answerXml(String document) throws IOException {
    var unused = verified();
    return Answer.xml(200, document, Map.of());
  }

  private byte[] verified() throws IOException {
    byte[] read = payload;
    if (read == null && requireVerdict() > 0) {
      throw CallBody.unexpectedContent();
    }
    return read == null ? new byte[0] : read;
  }
}
