package io.s3integrity.verify;

import static java.util.Objects.requireNonNull;

import io.s3integrity.internal.io.BlockInputStream;
import io.s3integrity.internal.io.Blocking;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Objects;

/**
 * A compressed or encrypted form of a verifying stream, which still answers for the content.
 *
 * <pre>{@code
 * var stored = TransformedInputStream.of(new DeflaterInputStream(body), body);
 * stored.transferTo(staging);
 * ETag etag = stored.contentResult().etag();
 * }</pre>
 *
 * <p>It ends cleanly only if the transformation has taken every byte and the content has a good
 * verdict, even if the transformation swallows exceptions. After any failure neither stream has a
 * result. A {@link VerifyingInputStream} around it checks the transformed bytes and reports the
 * content's ETag and, as its actual size, the content's size.
 */
public final class TransformedInputStream extends InputStream {
  private final InputStream transformed;
  private final VerifyingInputStream content;
  private boolean ended;

  private TransformedInputStream(InputStream transformed, VerifyingInputStream content) {
    this.transformed = requireNonNull(transformed);
    this.content = requireNonNull(content);
  }

  /** Pairs a stream with the verifying stream that it reads from. */
  public static TransformedInputStream of(InputStream transformed, VerifyingInputStream content) {
    return new TransformedInputStream(transformed, content);
  }

  /** Returns {@link VerifyingInputStream#result()} of the content. */
  public VerifiedPayload contentResult() throws IOException {
    return content.result();
  }

  @Override
  public int read() throws IOException {
    return BlockInputStream.readByte(this);
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, buffer.length);
    return content.latch().call(() -> readTransformed(buffer, offset, length));
  }

  private int readTransformed(byte[] buffer, int offset, int length) throws IOException {
    if (ended) {
      return length == 0 ? 0 : -1;
    }
    int count = Blocking.read(transformed, buffer, offset, length);
    if (count < 0) {
      // Reading on lets a fault of the client's be the one that is reported.
      long left = content.isVerified() ? 0 : content.transferTo(OutputStream.nullOutputStream());
      if (left > 0) {
        throw new IOException("The transformation ended " + left + " bytes before its content");
      }
      ended = true;
    }
    content.latch().check();
    return count;
  }

  @Override
  public long transferTo(OutputStream out) throws IOException {
    return content.latch().call(() -> super.transferTo(out));
  }

  @Override
  public int available() throws IOException {
    return content.latch().call(() -> ended ? 0 : transformed.available());
  }

  @Override
  public void close() throws IOException {
    try (content) {
      transformed.close();
    }
  }
}
