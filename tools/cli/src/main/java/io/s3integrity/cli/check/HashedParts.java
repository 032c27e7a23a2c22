package io.s3integrity.cli.check;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ETag;
import io.s3integrity.multipart.Merge;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.VerifiedPayload;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.commons.io.input.BoundedInputStream;

/** A file's digests, whole and in parts of any sizes, from one pass. */
record HashedParts(VerifiedPayload whole, List<VerifiedPayload> parts) {
  static HashedParts of(
      Path file, List<Long> sizes, Set<ChecksumAlgorithm> ofWhole, Set<ChecksumAlgorithm> ofParts)
      throws IOException {
    List<VerifiedPayload> parts = new ArrayList<>();
    // A channel's stream ends at an interrupt.
    try (InputStream content = Channels.newInputStream(FileChannel.open(file))) {
      var whole = VerifyingInputStream.of(content, computing(ofWhole));
      for (long size : sizes) {
        InputStream bytes =
            BoundedInputStream.builder().setInputStream(whole).setMaxCount(size).get();
        var part = VerifyingInputStream.of(bytes, computing(ofParts));
        part.transferTo(OutputStream.nullOutputStream());
        parts.add(part.result());
      }
      if (whole.read() >= 0 || whole.byteCount() != sizes.stream().mapToLong(size -> size).sum()) {
        throw new IOException("The file's size changed while it was being checked");
      }
      return new HashedParts(whole.result(), parts);
    }
  }

  /** Returns the file's checksum of the same algorithm and type. */
  Checksum like(Checksum stated) {
    return stated.partCount().isPresent()
        ? Merge.composite(ofEachPart(stated.algorithm()))
        : whole.checksum(stated.algorithm()).orElseThrow();
  }

  ETag like(ETag stated) {
    List<Checksum> md5s = ofEachPart(ChecksumAlgorithm.MD5);
    return ETag.fromMd5(stated.partCount().isPresent() ? Merge.composite(md5s) : md5s.get(0));
  }

  List<Checksum> ofEachPart(ChecksumAlgorithm algorithm) {
    return parts.stream().map(part -> part.checksum(algorithm).orElseThrow()).toList();
  }

  private static Expectations computing(Set<ChecksumAlgorithm> algorithms) {
    Expectations.Builder builder = Expectations.builder().withoutMd5();
    algorithms.forEach(builder::compute);
    return builder.build();
  }
}
