package io.s3integrity.contract;

import io.s3integrity.chunked.AwsChunkedDecoder;
import io.s3integrity.stream.ObservedOutputStream;
import io.s3integrity.stream.RateLimit;
import io.s3integrity.stream.VerifyingOutputStream;
import io.s3integrity.stream.VerifyingWritableChannel;
import io.s3integrity.verify.BodyVerifier;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.PayloadVerifier;
import io.s3integrity.verify.VerifiedPayload;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.WritableByteChannel;
import java.util.concurrent.Callable;

/** Everything in the library that is written or pushed to. */
enum WritingSide {
  VERIFYING,
  CHANNEL,
  OBSERVED,
  RATE_LIMITED,
  PAYLOAD_VERIFIER,
  DECODER,
  PLAIN_UPLOAD,
  CHUNKED_UPLOAD;

  /** A stream, and the way to its result if it gives one. */
  record Opened(OutputStream out, Callable<VerifiedPayload> finish) {}

  /** Returns what has to be written. */
  byte[] input(byte[] payload) {
    return this == DECODER || this == CHUNKED_UPLOAD ? ReadingSide.framed(payload) : payload;
  }

  Opened open(OutputStream target, int size) throws IOException {
    Expectations sized = Expectations.builder().size(size).build();
    WritableByteChannel channel = takingTwoBytesACall(target);
    return switch (this) {
      case VERIFYING -> {
        var out = VerifyingOutputStream.of(target, sized);
        yield new Opened(out, out::finish);
      }
      case CHANNEL -> {
        var out = VerifyingWritableChannel.of(channel, sized);
        yield new Opened(Channels.newOutputStream(out), out::finish);
      }
      case OBSERVED -> new Opened(ObservedOutputStream.of(target), null);
      case RATE_LIMITED -> new Opened(RateLimit.bytesPerSecond(1L << 50).limit(target), null);
      case PAYLOAD_VERIFIER -> pushing(PayloadVerifier.of(sized), channel);
      case DECODER -> pushing(AwsChunkedDecoder.of(ReadingSide.FORMAT, sized), channel);
      case PLAIN_UPLOAD ->
          pushing(ReadingSide.upload("Content-Length: " + size).newVerifier(), channel);
      case CHUNKED_UPLOAD ->
          pushing(ReadingSide.upload(ReadingSide.STREAMING).newVerifier(), channel);
    };
  }

  private static Opened pushing(BodyVerifier verifier, WritableByteChannel file) {
    var out =
        new OutputStream() {
          @Override
          public void write(int b) throws IOException {
            write(new byte[] {(byte) b});
          }

          @Override
          public void write(byte[] bytes, int offset, int length) throws IOException {
            verifier.update(ByteBuffer.wrap(bytes, offset, length), file::write);
          }
        };
    return new Opened(out, () -> verifier.finish(file::write));
  }

  private static WritableByteChannel takingTwoBytesACall(OutputStream target) {
    return new WritableByteChannel() {
      @Override
      public int write(ByteBuffer bytes) throws IOException {
        var taken = new byte[Math.min(2, bytes.remaining())];
        bytes.get(taken);
        target.write(taken);
        return taken.length;
      }

      @Override
      public boolean isOpen() {
        return true;
      }

      @Override
      public void close() throws IOException {
        target.close();
      }
    };
  }
}
