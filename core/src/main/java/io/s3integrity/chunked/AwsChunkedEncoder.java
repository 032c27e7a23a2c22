package io.s3integrity.chunked;

import static java.util.Objects.requireNonNull;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.internal.Require;
import io.s3integrity.internal.header.HeaderNames;
import java.io.InputStream;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Encodes a payload as aws-chunked, the form in which S3's clients stream an upload: in chunks that
 * may be signed with SigV4, and with an optional checksum after them, in a trailer. Immutable.
 *
 * <pre>{@code
 * var encoder = AwsChunkedEncoder.unsigned().withTrailer(ChecksumAlgorithm.CRC32);
 * Map<String, String> headers = encoder.headers(payloadSize); // add these to the request
 * InputStream body = encoder.encode(payload);
 * }</pre>
 *
 * <p>To sign the chunks, sign the request yourself, and pass that signature as a {@link
 * SignatureSeed} to {@code signed().encode(payload, seed)}.
 *
 * <p>The encoded stream holds one chunk in memory. If the payload fails, so does the encoded
 * stream, and it never writes an ending.
 */
public final class AwsChunkedEncoder {
  private static final int DEFAULT_CHUNK_SIZE = 64 * 1024;
  private static final int MAX_CHUNK_SIZE = 1 << 30;
  private static final String SIGNATURE_PLACEHOLDER = "0".repeat(64);

  private final boolean signed;
  private final int chunkSize;
  private final @Nullable ChecksumAlgorithm trailer;

  private AwsChunkedEncoder(boolean signed, int chunkSize, @Nullable ChecksumAlgorithm trailer) {
    this.signed = signed;
    this.chunkSize = chunkSize;
    this.trailer = trailer;
  }

  /** Returns an encoder of unsigned 64 KiB chunks without a trailer. */
  public static AwsChunkedEncoder unsigned() {
    return new AwsChunkedEncoder(false, DEFAULT_CHUNK_SIZE, null);
  }

  /** Returns an encoder of HMAC-signed 64 KiB chunks without a trailer. */
  public static AwsChunkedEncoder signed() {
    return new AwsChunkedEncoder(true, DEFAULT_CHUNK_SIZE, null);
  }

  /** Returns an encoder of chunks of this size, up to 1 GiB. S3 refuses sizes under 8192. */
  public AwsChunkedEncoder withChunkSize(int bytes) {
    Require.inRange(bytes, 1, MAX_CHUNK_SIZE, "chunk size");
    return new AwsChunkedEncoder(signed, bytes, trailer);
  }

  /** Returns an encoder that computes this checksum and sends it in a trailer. */
  public AwsChunkedEncoder withTrailer(ChecksumAlgorithm algorithm) {
    return new AwsChunkedEncoder(signed, chunkSize, requireNonNull(algorithm));
  }

  /** Returns the mode of the encoded bodies. */
  public PayloadMode mode() {
    if (!signed) {
      return PayloadMode.STREAMING_UNSIGNED_TRAILER;
    }
    return trailer == null ? PayloadMode.STREAMING_HMAC : PayloadMode.STREAMING_HMAC_TRAILER;
  }

  /** Returns the length of the body that encodes a payload of this size. */
  public long encodedLength(long payloadSize) {
    Require.notNegative(payloadSize, "payloadSize");
    String signature = signed ? SIGNATURE_PLACEHOLDER : null;
    long fullChunks =
        Math.multiplyExact(payloadSize / chunkSize, chunkLength(chunkSize, signature));
    int rest = (int) (payloadSize % chunkSize);
    Checksum checksum =
        trailer == null ? null : Checksum.fromBytes(trailer, new byte[trailer.length()]);
    String ending =
        EncodingInputStream.header(0, signature) + EncodingInputStream.trailer(checksum, signature);
    return Math.addExact(
        fullChunks, (rest == 0 ? 0 : chunkLength(rest, signature)) + ending.length());
  }

  private static long chunkLength(int size, @Nullable String signature) {
    return EncodingInputStream.header(size, signature).length() + (long) size + 2;
  }

  /** Returns the request headers that announce such a body, with lower-case names. */
  public Map<String, String> headers(long payloadSize) {
    Map<String, String> headers = new LinkedHashMap<>();
    headers.put(HeaderNames.CONTENT_ENCODING, "aws-chunked");
    headers.put(HeaderNames.CONTENT_LENGTH, Long.toString(encodedLength(payloadSize)));
    headers.put(HeaderNames.CONTENT_SHA256, mode().literal().orElseThrow());
    headers.put(HeaderNames.DECODED_LENGTH, Long.toString(payloadSize));
    if (trailer != null) {
      headers.put(HeaderNames.TRAILER, trailer.headerName());
    }
    return Collections.unmodifiableMap(headers);
  }

  /**
   * Returns the unsigned body of a payload.
   *
   * @throws IllegalStateException if this encoder signs
   */
  public InputStream encode(InputStream payload) {
    if (signed) {
      throw new IllegalStateException("A signed body needs a SignatureSeed");
    }
    return new EncodingInputStream(payload, chunkSize, trailer, null);
  }

  /**
   * Returns the signed body of a payload.
   *
   * @throws IllegalStateException if this encoder does not sign
   */
  public InputStream encode(InputStream payload, SignatureSeed seed) {
    if (!signed) {
      throw new IllegalStateException("An unsigned body takes no SignatureSeed");
    }
    Require.that(seed.key().serves(mode()), "This kind of key cannot sign " + mode());
    return new EncodingInputStream(payload, chunkSize, trailer, new SignatureChain(mode(), seed));
  }
}
