package io.s3integrity.chunked;

import static java.util.Objects.requireNonNull;

import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.MalformedFramingException;
import io.s3integrity.error.S3Error;
import io.s3integrity.error.SignatureMismatchException;
import io.s3integrity.error.SizeMismatchException;
import io.s3integrity.error.TooLargeException;
import io.s3integrity.internal.S3Limits;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.PayloadSink;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Takes the framing off a body and checks its signatures. Payload is handed on as it arrives; only
 * the current line is buffered. Callers stop at the first failure.
 */
final class ChunkParser {
  /** How far past the declared size a body is followed, so that the error has its full count. */
  private static final long MAX_SURPLUS = 1 << 20;

  /** How much is ignored after the end of an unsigned body. */
  private static final int MAX_BYTES_AFTER_END = 8192;

  private enum State {
    HEADER,
    DATA,
    DATA_CR,
    DATA_LF,
    TRAILER,
    END
  }

  private final AwsChunkedFormat format;
  private final OptionalLong declaredSize;
  private final long maxSize;
  private final @Nullable SignatureChain signatures;
  private final TrailerSection trailer;
  private final LineReader lines = new LineReader();

  private State state = State.HEADER;
  private @Nullable ChunkHeader chunk;
  private long chunkCount;
  private long dataLeft;
  private long announced;
  private long bytesAfterEnd;

  ChunkParser(AwsChunkedFormat format, Expectations expectations) {
    this.format = format;
    this.declaredSize = expectations.size();
    this.maxSize = expectations.maxSize().orElse(Long.MAX_VALUE);
    this.signatures = format.seed == null ? null : new SignatureChain(format.mode, format.seed);
    this.trailer = new TrailerSection(format, signatures);
  }

  /** Returns the expectations with the check of this body's trailer added. */
  Expectations withTrailer(Expectations expectations) {
    Optional<ChecksumAlgorithm> algorithm = format.trailerAlgorithm();
    if (algorithm.isEmpty()) {
      return expectations;
    }
    Expectations.Builder builder = expectations.toBuilder().compute(algorithm.get());
    if (format.checksTrailerValue) {
      builder.trailingChecksum(algorithm.get(), trailer::checksum);
    }
    return builder.build();
  }

  /** Returns how many of the next wire bytes are known to be payload. */
  long payloadAhead() {
    return isOverrun() ? 0 : dataLeft;
  }

  void parse(ByteBuffer wire, PayloadSink sink) throws IOException {
    while (wire.hasRemaining()) {
      step(wire, sink);
    }
  }

  /** Takes the bytes that come before the next of the payload. */
  void parseFraming(ByteBuffer wire) throws IOException {
    while (wire.hasRemaining() && payloadAhead() == 0) {
      step(wire, noPayload -> {});
    }
  }

  private void step(ByteBuffer wire, PayloadSink sink) throws IOException {
    state =
        switch (state) {
          case HEADER -> readHeader(wire);
          case DATA -> readData(wire, sink);
          case DATA_CR -> expect(wire, '\r', State.DATA_LF);
          case DATA_LF -> endChunk(expect(wire, '\n', State.HEADER));
          case TRAILER -> readTrailer(wire);
          case END -> skipAfterEnd(wire);
        };
  }

  void finish() throws IntegrityException {
    // S3 lets an unsigned body go without its final CRLF.
    if (state == State.TRAILER && lines.isBetweenLines() && !format.mode.hasChunkSignatures()) {
      trailer.end();
      state = State.END;
    }
    if (state != State.END) {
      throw new MalformedFramingException("the body ends before its last chunk and trailer do");
    }
  }

  private State readHeader(ByteBuffer wire) throws IntegrityException {
    String line = lines.read(wire, false);
    if (line == null) {
      return State.HEADER;
    }
    ChunkHeader previous = chunk;
    chunk = ChunkHeader.parse(line, format.mode.hasChunkSignatures());
    chunkCount++;
    if (chunk.size() == 0) {
      return endPayload();
    }
    if (previous != null
        && previous.size() < S3Limits.MIN_CHUNK_SIZE
        && !format.allowsShortChunks) {
      throw shortChunk(previous.size());
    }
    announce(chunk.size());
    dataLeft = chunk.size();
    return State.DATA;
  }

  private void announce(long size) throws IntegrityException {
    announced = size > Long.MAX_VALUE - announced ? Long.MAX_VALUE : announced + size;
    if (declaredSize.isEmpty() && announced > maxSize) {
      throw new TooLargeException(maxSize, announced);
    }
    if (declaredSize.isPresent() && announced - declaredSize.getAsLong() > MAX_SURPLUS) {
      throw new SizeMismatchException(declaredSize.getAsLong(), announced);
    }
  }

  private boolean isOverrun() {
    return announced > declaredSize.orElse(Long.MAX_VALUE);
  }

  private State readData(ByteBuffer wire, PayloadSink sink) throws IOException {
    int limit = wire.limit();
    int length = (int) Math.min(dataLeft, wire.remaining());
    int end = wire.position() + length;
    wire.limit(end);
    try {
      if (signatures != null) {
        signatures.update(wire);
      }
      if (!isOverrun()) {
        sink.accept(wire);
      }
    } finally {
      wire.limit(limit).position(end);
    }
    dataLeft -= length;
    return dataLeft == 0 ? State.DATA_CR : State.DATA;
  }

  private State expect(ByteBuffer wire, char expected, State next)
      throws MalformedFramingException {
    if (wire.get() != expected) {
      throw new MalformedFramingException(
          "the data of chunk " + chunkCount + " is not followed by CRLF");
    }
    return next;
  }

  private State endChunk(State next) throws SignatureMismatchException {
    if (signatures != null) {
      signatures.verify(
          SignatureChain.Subject.PAYLOAD, requireNonNull(requireNonNull(chunk).signature()));
    }
    return next;
  }

  private State endPayload() throws IntegrityException {
    State next = endChunk(State.TRAILER);
    if (declaredSize.isPresent() && announced != declaredSize.getAsLong()) {
      throw new SizeMismatchException(declaredSize.getAsLong(), announced);
    }
    return next;
  }

  private State readTrailer(ByteBuffer wire) throws IntegrityException {
    String line = lines.read(wire, true);
    if (line == null) {
      return State.TRAILER;
    }
    if (line.isEmpty()) {
      trailer.end();
      return State.END;
    }
    trailer.add(line);
    return State.TRAILER;
  }

  private State skipAfterEnd(ByteBuffer wire) throws MalformedFramingException {
    bytesAfterEnd += wire.remaining();
    wire.position(wire.limit());
    if (format.mode.hasChunkSignatures() || bytesAfterEnd > MAX_BYTES_AFTER_END) {
      throw new MalformedFramingException("more bytes follow the end of the body");
    }
    return State.END;
  }

  private MalformedFramingException shortChunk(long size) {
    S3Error error =
        S3Error.of(
                403,
                "InvalidChunkSizeError",
                "Only the last chunk is allowed to have a size less than 8192 bytes")
            .with("Chunk", chunkCount)
            .with("BadChunkSize", size);
    return new MalformedFramingException(
        error, "chunk " + chunkCount + " follows one of " + size + " bytes");
  }
}
