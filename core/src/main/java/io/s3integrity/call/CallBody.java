package io.s3integrity.call;

import static java.util.Objects.requireNonNull;

import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.error.S3Error;
import io.s3integrity.http.Headers;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.internal.Require;
import io.s3integrity.internal.header.S3Errors;
import io.s3integrity.multipart.MultipartUpload;
import io.s3integrity.verify.BodyVerifier;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.Hashing;
import io.s3integrity.verify.PayloadSink;
import io.s3integrity.verify.VerifiedPayload;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The one body of a call, and its verdict. The body is either read from a stream, or pushed through
 * a verifier, as an adapter does. What an adapter has decoded can then be read as a stream too.
 */
final class CallBody {
  /** S3's longest configuration documents have about half of this. */
  private static final int MAX_SMALL_LENGTH = 2 << 20;

  private final CallHead head;
  private UploadRequest request;
  private @Nullable VerifyingInputStream stream;
  private boolean isPushed;
  private volatile @Nullable VerifiedPayload pushedVerdict;

  CallBody(CallHead head, UploadRequest request) {
    this.head = head;
    this.request = request;
  }

  synchronized UploadRequest request() {
    return request;
  }

  /** Checks the head again under the rules of a part's upload. */
  synchronized void narrowTo(MultipartUpload upload) throws IntegrityException {
    if (upload.algorithm().isPresent()) {
      request = head.parse(upload.partPolicy(head.policy));
    }
  }

  synchronized BodyVerifier newVerifier(Supplier<Headers> httpTrailers, Hashing hashing) {
    Require.state(!isPushed && stream == null, "The call has been given its body already");
    BodyVerifier verifier = request.newVerifier(httpTrailers, hashing);
    isPushed = true;
    return new BodyVerifier() {
      @Override
      public void update(ByteBuffer body, PayloadSink sink) throws IOException {
        verifier.update(body, sink);
      }

      @Override
      public VerifiedPayload finish(PayloadSink sink) throws IOException {
        VerifiedPayload verdict = verifier.finish(sink);
        pushedVerdict = verdict;
        return verdict;
      }
    };
  }

  synchronized VerifyingInputStream open(InputStream body) {
    Require.state(stream == null, "The call has been given its body already");
    stream =
        isPushed
            ? comparedWithPushed(body)
            : request.open(new RequestBodyStream(body), head.hashing());
    return stream;
  }

  /** Decoding twice would fail, and trusting the stream would let any bytes have the verdict. */
  private VerifyingInputStream comparedWithPushed(InputStream payload) {
    ChecksumAlgorithm algorithm = request.checksumAlgorithm().orElse(ChecksumAlgorithm.MD5);
    Expectations.Builder same =
        Expectations.builder()
            .storedContent()
            .withoutMd5()
            .trailingChecksum(algorithm, () -> requirePushedVerdict().checksum(algorithm));
    request.size().ifPresent(same::size);
    return VerifyingInputStream.of(payload, same.build());
  }

  /** Reads a body that is no object, to its verdict. */
  byte[] readSmall(InputStream body) throws IOException {
    if (request().size().orElse(0) <= MAX_SMALL_LENGTH) {
      byte[] payload = open(body).readNBytes(MAX_SMALL_LENGTH + 1);
      if (payload.length <= MAX_SMALL_LENGTH) {
        return payload;
      }
    }
    throw new RequestRefusedException(S3Errors.tooLong());
  }

  /** Returns the body's verdict, if the result that the host shows is of this very body. */
  synchronized VerifiedPayload verdictShownBy(VerifiedPayload shown) throws IOException {
    Require.state(isPushed || stream != null, "The call has not been given its body");
    VerifiedPayload ofStream = stream == null ? requirePushedVerdict() : stream.result();
    VerifiedPayload verdict = isPushed ? requirePushedVerdict() : ofStream;
    requireOwn(shown, shown.equals(verdict) ? verdict : ofStream);
    return verdict;
  }

  /** A result has no value equality, so only the one that a stream or verifier gave will do. */
  static void requireOwn(VerifiedPayload shown, VerifiedPayload own) {
    Require.that(
        shown.equals(own), "This is not the result of the stream or verifier that the call gave");
  }

  /**
   * Gives the verdict on a body that the call has no use for, and returns its size. One that was
   * sent and that nobody has read cannot be checked, so it is refused.
   */
  synchronized long requireVerdict() throws IOException {
    VerifiedPayload pushed = pushedVerdict;
    if (stream == null && pushed != null) {
      return pushed.size();
    }
    if (stream == null) {
      if (isPushed || head.announcesBody()) {
        throw unexpectedContent();
      }
      open(InputStream.nullInputStream()).transferTo(OutputStream.nullOutputStream());
    }
    return requireNonNull(stream).result().size();
  }

  static RequestRefusedException unexpectedContent() {
    return new RequestRefusedException(
        S3Error.of(400, "UnexpectedContent", "This request does not support content."));
  }

  private VerifiedPayload requirePushedVerdict() {
    return Require.done(pushedVerdict, "The call's body has no good verdict");
  }
}
