package io.s3integrity.stream;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.error.ChecksumMismatchException;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.VerifiedPayload;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;

/** Several digests in one pass. Streams and channels are read to their end and left open. */
public final class Digests {
  private Digests() {}

  /** Computes the digests of some bytes. */
  public static Map<ChecksumAlgorithm, Checksum> of(
      byte[] content, ChecksumAlgorithm... algorithms) {
    Map<ChecksumAlgorithm, Checksum> digests = new EnumMap<>(ChecksumAlgorithm.class);
    for (ChecksumAlgorithm algorithm : algorithms) {
      digests.computeIfAbsent(algorithm, each -> Checksum.compute(each, content));
    }
    return Collections.unmodifiableMap(digests);
  }

  /** Computes the digests of a stream. */
  public static Map<ChecksumAlgorithm, Checksum> of(
      InputStream content, ChecksumAlgorithm... algorithms) throws IOException {
    Expectations.Builder wanted = Expectations.builder().withoutMd5();
    Arrays.stream(algorithms).forEach(wanted::compute);
    return verify(content, wanted.build()).checksums();
  }

  /** Computes the digests of a blocking channel. */
  public static Map<ChecksumAlgorithm, Checksum> of(
      ReadableByteChannel content, ChecksumAlgorithm... algorithms) throws IOException {
    VerifyingReadableChannel.requireBlocking(content);
    return of(Channels.newInputStream(content), algorithms);
  }

  /** Computes the digests of a file. */
  public static Map<ChecksumAlgorithm, Checksum> of(Path file, ChecksumAlgorithm... algorithms)
      throws IOException {
    try (InputStream content = Files.newInputStream(file)) {
      return of(content, algorithms);
    }
  }

  /**
   * Checks a stream against one or more digests.
   *
   * @throws ChecksumMismatchException if any differs
   */
  public static VerifiedPayload verify(InputStream content, Checksum expected, Checksum... more)
      throws IOException {
    Expectations.Builder all = Expectations.builder().withoutMd5().checksum(expected);
    Arrays.stream(more).forEach(all::checksum);
    return verify(content, all.build());
  }

  /**
   * Checks a stream against any expectations.
   *
   * @throws IntegrityException if it does not meet them
   */
  public static VerifiedPayload verify(InputStream content, Expectations expectations)
      throws IOException {
    var out = VerifyingOutputStream.of(expectations);
    content.transferTo(out);
    return out.finish();
  }
}
