package io.s3integrity.contract;

import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.Lines;
import io.s3integrity.Oracles;
import io.s3integrity.chunked.AwsChunkedDecoder;
import io.s3integrity.chunked.AwsChunkedEncoder;
import io.s3integrity.chunked.AwsChunkedFormat;
import io.s3integrity.chunked.PayloadMode;
import io.s3integrity.download.Download;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.object.ByteRange;
import io.s3integrity.object.CheckedRead;
import io.s3integrity.object.IntegrityRecord;
import io.s3integrity.stream.FanOut;
import io.s3integrity.stream.ObservedInputStream;
import io.s3integrity.stream.RateLimit;
import io.s3integrity.stream.StreamPipe;
import io.s3integrity.stream.VerifyOnCloseInputStream;
import io.s3integrity.stream.VerifyingReadableChannel;
import io.s3integrity.testing.Bytes;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.TransformedInputStream;
import io.s3integrity.verify.VerifiedPayload;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;

/** Everything in the library that is read from. */
enum ReadingSide {
  VERIFYING,
  VERIFYING_WITHOUT_SIZE,
  PLAIN_UPLOAD,
  CHUNKED_UPLOAD,
  CHUNKED_WITHOUT_SIZE,
  PLAIN_AS_SENT,
  CHUNKED_AS_SENT,
  DOWNLOAD,
  STORED_RANGE,
  VERIFY_ON_CLOSE,
  TRANSFORMED,
  CHANNEL,
  OBSERVED,
  TEE,
  RATE_LIMITED,
  FAN_OUT,
  PIPE,
  ENCODER;

  static final int CHUNK = 8192;
  static final String STREAMING = "x-amz-content-sha256: STREAMING-UNSIGNED-PAYLOAD-TRAILER;";
  static final AwsChunkedFormat FORMAT =
      AwsChunkedFormat.builder(PayloadMode.STREAMING_UNSIGNED_TRAILER).build();

  /** A stream, and the way to its result if it gives one. */
  record Opened(InputStream in, Callable<VerifiedPayload> result) {
    Opened(VerifyingInputStream in) {
      this(in, in::result);
    }
  }

  static byte[] framed(byte[] payload) {
    List<byte[]> wire = new ArrayList<>();
    for (byte[] chunk : Bytes.split(payload, CHUNK)) {
      wire.addAll(List.of(Bytes.wire("%x¦".formatted(chunk.length)), chunk, Bytes.wire("¦")));
    }
    wire.add(Bytes.wire("0¦¦"));
    return Bytes.join(wire);
  }

  /** Returns what the source has to hold. */
  byte[] input(byte[] payload) {
    return name().startsWith("CHUNKED") ? framed(payload) : payload;
  }

  /** Returns what a reader has to get. */
  byte[] output(byte[] payload) {
    return this == ENCODER || this == CHUNKED_AS_SENT ? framed(payload) : payload;
  }

  Opened open(InputStream source, int size) throws IOException {
    Expectations sized = Expectations.builder().size(size).compute(ChecksumAlgorithm.CRC32).build();
    return switch (this) {
      case VERIFYING -> new Opened(VerifyingInputStream.of(source, sized));
      case VERIFYING_WITHOUT_SIZE ->
          new Opened(VerifyingInputStream.of(source, Expectations.none()));
      case PLAIN_UPLOAD -> new Opened(upload("Content-Length: " + size).open(source));
      case CHUNKED_UPLOAD ->
          new Opened(upload(STREAMING + "x-amz-decoded-content-length: " + size).open(source));
      case CHUNKED_WITHOUT_SIZE ->
          new Opened(AwsChunkedDecoder.open(source, FORMAT, Expectations.none()));
      case PLAIN_AS_SENT -> new Opened(upload("Content-Length: " + size).asSent(source), null);
      case CHUNKED_AS_SENT ->
          new Opened(
              upload(STREAMING + "x-amz-decoded-content-length: " + size).asSent(source), null);
      case DOWNLOAD ->
          new Opened(Download.parse(200, Lines.headers("Content-Length: " + size)).open(source));
      case STORED_RANGE -> {
        var object = IntegrityRecord.of(Oracles.etag(new byte[0]), size + 2, Optional.empty());
        var read = CheckedRead.of(object, new ByteRange(1, size)).withOpaqueETags();
        yield new Opened(read.open(source), null);
      }
      case VERIFY_ON_CLOSE -> {
        var in = VerifyOnCloseInputStream.of(source, sized);
        yield new Opened(in, in::result);
      }
      case TRANSFORMED -> {
        var content = VerifyingInputStream.of(source, sized);
        var in = TransformedInputStream.of(content, content);
        yield new Opened(in, in::contentResult);
      }
      case CHANNEL -> {
        var channel = VerifyingReadableChannel.of(asChannel(source), sized);
        yield new Opened(asStream(channel), channel::result);
      }
      case OBSERVED -> new Opened(ObservedInputStream.of(source), null);
      case TEE ->
          new Opened(ObservedInputStream.tee(source, OutputStream.nullOutputStream()), null);
      case RATE_LIMITED -> new Opened(RateLimit.bytesPerSecond(1L << 50).limit(source), null);
      case FAN_OUT -> new Opened(FanOut.split(source, 1, CHUNK).get(0), null);
      case PIPE -> {
        var pipe = StreamPipe.create(size + 1);
        pipe.produce(source::transferTo);
        yield new Opened(pipe.input(), null);
      }
      case ENCODER ->
          new Opened(AwsChunkedEncoder.unsigned().withChunkSize(CHUNK).encode(source), null);
    };
  }

  static UploadRequest upload(String headers) throws IOException {
    return UploadRequest.parse("PUT", "/b/k", Lines.headers(headers), UploadPolicy.compatible());
  }

  // The JDK's adapters would hide a read that returns 0.
  private static ReadableByteChannel asChannel(InputStream source) {
    return new ReadableByteChannel() {
      @Override
      public int read(ByteBuffer into) throws IOException {
        var block = new byte[into.remaining()];
        int count = source.read(block, 0, block.length);
        into.put(block, 0, Math.max(count, 0));
        return count;
      }

      @Override
      public boolean isOpen() {
        return true;
      }

      @Override
      public void close() throws IOException {
        source.close();
      }
    };
  }

  private static InputStream asStream(VerifyingReadableChannel channel) {
    return new InputStream() {
      @Override
      public int read() throws IOException {
        var one = new byte[1];
        return read(one) < 0 ? -1 : one[0] & 0xFF;
      }

      @Override
      public int read(byte[] buffer, int offset, int length) throws IOException {
        return channel.read(ByteBuffer.wrap(buffer, offset, length));
      }

      @Override
      public void close() throws IOException {
        channel.close();
      }
    };
  }
}
