package io.s3integrity.verify;

import static java.util.Objects.requireNonNull;

import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.hash.Hasher;
import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Hashes each part of a payload, and then the parts' digests. Takes no more than the parts hold.
 */
final class CompositeHasher implements Hasher {
  private final ChecksumAlgorithm algorithm;
  private final Iterator<Long> sizes;
  private final Hasher ofParts;
  private @Nullable Hasher part;
  private long partLeft;

  CompositeHasher(ChecksumAlgorithm algorithm, List<Long> partSizes) {
    this.algorithm = algorithm;
    this.sizes = partSizes.iterator();
    this.ofParts = algorithm.newHasher();
    passCompleteParts();
  }

  @Override
  public void update(ByteBuffer bytes) {
    int end = bytes.limit();
    while (bytes.position() < end) {
      int length = (int) Math.min(partLeft, end - bytes.position());
      requireNonNull(part).update(bytes.limit(bytes.position() + length));
      partLeft -= length;
      passCompleteParts();
    }
  }

  private void passCompleteParts() {
    while (partLeft == 0) {
      if (part != null) {
        ofParts.update(ByteBuffer.wrap(part.digest()));
        part = null;
      }
      if (!sizes.hasNext()) {
        return;
      }
      part = algorithm.newHasher();
      partLeft = sizes.next();
    }
  }

  @Override
  public byte[] digest() {
    return ofParts.digest();
  }
}
