package io.s3integrity.verify;

import static java.util.Objects.requireNonNull;

import io.s3integrity.internal.BlockInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/**
 * A compressed or encrypted form of a verifying stream, which still answers for the content.
 *
 * <pre>{@code
 * var stored = TransformedInputStream.of(new DeflaterInputStream(body), body);
 * stored.transferTo(staging);
 * ETag etag = stored.contentResult().etag();
 * }</pre>
 *
 * <p>It ends cleanly only after the content's good verdict, even if the transformation swallows
 * exceptions or stops early. A {@link VerifyingInputStream} around it checks the transformed bytes
 * and reports the content's ETag and, as its actual size, the content's size.
 */
public final class TransformedInputStream extends InputStream {
  private final InputStream transformed;
  private final VerifyingInputStream content;
  private @Nullable IOException failure;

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
    if (failure != null) {
      throw failure;
    }
    try {
      int count = transformed.read(buffer, offset, length);
      if (count < 0 && !content.isVerified()) {
        content.transferTo(OutputStream.nullOutputStream());
      }
      return count;
    } catch (IOException e) {
      failure = e;
      throw e;
    }
  }

  @Override
  public void close() throws IOException {
    try (content) {
      transformed.close();
    }
  }
}
