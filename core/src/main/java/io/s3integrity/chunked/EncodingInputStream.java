package io.s3integrity.chunked;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.hash.Hasher;
import io.s3integrity.internal.io.BlockInputStream;
import io.s3integrity.internal.io.Blocking;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Frames a payload one chunk at a time. */
final class EncodingInputStream extends BlockInputStream {
  private static final String CRLF = "\r\n";

  /** The buffer grows only as the payload proves larger than it. */
  private static final int FIRST_BUFFER = 8192;

  private final InputStream payload;
  private final int chunkSize;
  private final @Nullable ChecksumAlgorithm algorithm;
  private final @Nullable Hasher checksum;
  private final @Nullable SignatureChain signatures;
  private final Deque<ByteBuffer> pending = new ArrayDeque<>();
  private boolean ended;

  EncodingInputStream(
      InputStream payload,
      int chunkSize,
      @Nullable ChecksumAlgorithm algorithm,
      @Nullable SignatureChain signatures) {
    this.payload = requireNonNull(payload);
    this.chunkSize = chunkSize;
    this.algorithm = algorithm;
    this.checksum = algorithm == null ? null : algorithm.newHasher();
    this.signatures = signatures;
  }

  static String header(int size, @Nullable String signature) {
    return Integer.toHexString(size)
        + (signature == null ? "" : ";chunk-signature=" + signature)
        + CRLF;
  }

  /** Returns what follows the zero chunk's header. */
  static String trailer(@Nullable Checksum checksum, @Nullable String signature) {
    if (checksum == null) {
      return CRLF;
    }
    String signatureLine =
        signature == null ? "" : TrailerSection.SIGNATURE + ":" + signature + CRLF;
    return checksumLine(checksum) + CRLF + signatureLine + CRLF;
  }

  private static String checksumLine(Checksum checksum) {
    return checksum.algorithm().headerName() + ":" + checksum;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, buffer.length);
    return latch.call(() -> length == 0 ? 0 : readEncoded(buffer, offset, length));
  }

  @Override
  public int available() throws IOException {
    return latch.call(
        () -> {
          int encoded = pending.stream().mapToInt(ByteBuffer::remaining).sum();
          return encoded == 0 && !ended && payload.available() >= chunkSize ? chunkSize : encoded;
        });
  }

  private int readEncoded(byte[] buffer, int offset, int length) throws IOException {
    if (pending.isEmpty() && !ended) {
      encodeChunk(readChunk());
    }
    ByteBuffer next = pending.peek();
    if (next == null) {
      return -1;
    }
    int count = Math.min(length, next.remaining());
    if (!next.get(buffer, offset, count).hasRemaining()) {
      pending.remove();
    }
    return count;
  }

  private byte[] readChunk() throws IOException {
    var chunk = new byte[Math.min(chunkSize, FIRST_BUFFER)];
    int filled = 0;
    for (int count;
        filled < chunkSize
            && (count = Blocking.read(payload, chunk, filled, chunk.length - filled)) > 0; ) {
      filled += count;
      if (filled == chunk.length && filled < chunkSize) {
        chunk = Arrays.copyOf(chunk, (int) Math.min(chunkSize, 8L * filled));
      }
    }
    return filled == chunk.length ? chunk : Arrays.copyOf(chunk, filled);
  }

  private void encodeChunk(byte[] data) {
    pending.add(US_ASCII.encode(header(data.length, sign(SignatureChain.Subject.PAYLOAD, data))));
    ended = data.length == 0;
    if (ended) {
      pending.add(US_ASCII.encode(ending()));
      return;
    }
    if (checksum != null) {
      checksum.update(ByteBuffer.wrap(data));
    }
    pending.add(ByteBuffer.wrap(data));
    pending.add(US_ASCII.encode(CRLF));
  }

  private String ending() {
    if (algorithm == null || checksum == null) {
      return trailer(null, null);
    }
    Checksum value = Checksum.fromBytes(algorithm, checksum.digest());
    byte[] signedText = (checksumLine(value) + "\n").getBytes(US_ASCII);
    return trailer(value, sign(SignatureChain.Subject.TRAILER, signedText));
  }

  private @Nullable String sign(SignatureChain.Subject subject, byte[] data) {
    if (signatures == null) {
      return null;
    }
    signatures.update(ByteBuffer.wrap(data));
    return signatures.sign(subject);
  }

  @Override
  public void close() throws IOException {
    payload.close();
  }
}
