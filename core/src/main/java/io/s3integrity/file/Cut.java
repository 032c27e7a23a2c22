package io.s3integrity.file;

import io.s3integrity.internal.Require;
import io.s3integrity.internal.S3Limits;
import io.s3integrity.internal.io.Blocking;
import io.s3integrity.object.ByteRange;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.PayloadVerifier;
import io.s3integrity.verify.VerifiedPayload;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;

/**
 * How content is cut into parts.
 *
 * @param endsEmpty whether an empty part follows a last one that is full
 */
record Cut(long partSize, boolean endsEmpty) {
  /** One part, which ends where reading does, whatever size the file reports. */
  static final Cut NONE = new Cut(Long.MAX_VALUE, false);

  /** A type of its own, since it fails one file where a listener's exception stops them all. */
  static final class TooManyPartsException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    TooManyPartsException(long partSize) {
      super("Parts of " + partSize + " bytes would be more than S3's " + S3Limits.MAX_PARTS);
    }
  }

  Cut {
    requirePartSize(partSize);
  }

  static void requirePartSize(long bytes) {
    Require.inRange(bytes, 1, Long.MAX_VALUE, "partSize");
  }

  static Cut into(long partSize) {
    return new Cut(partSize, false);
  }

  List<ByteRange> ranges(long size) {
    long count = endsEmpty ? size / partSize + 1 : PartSizes.count(size, partSize);
    requireFewEnough(count);
    return PartSizes.cut(size, partSize, (int) count);
  }

  /** Hashes each part of a stream in turn. */
  List<VerifiedPayload> hash(InputStream in, Expectations expectations, LongConsumer progress)
      throws IOException {
    List<VerifiedPayload> parts = new ArrayList<>();
    var part = PayloadVerifier.of(expectations);
    var block = new byte[SliceHasher.BLOCK];
    for (int count; (count = Blocking.read(in, block, 0, block.length)) >= 0; ) {
      for (int at = 0, length; at < count; at += length) {
        if (part.byteCount() == partSize) {
          parts.add(part.finish());
          part = PayloadVerifier.of(expectations);
          requireFewEnough(parts.size() + 1L);
        }
        length = (int) Math.min(count - at, partSize - part.byteCount());
        part.update(ByteBuffer.wrap(block, at, length));
      }
      progress.accept(count);
    }
    parts.add(part.finish());
    return parts;
  }

  private void requireFewEnough(long parts) {
    if (parts > S3Limits.MAX_PARTS) {
      throw new TooManyPartsException(partSize);
    }
  }
}
