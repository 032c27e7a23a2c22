package io.s3integrity.benchmarks;

import io.s3integrity.ChecksumAlgorithm;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.Checksum;
import org.apache.commons.codec.digest.DigestUtils;
import software.amazon.awssdk.crt.checksums.CRC64NVME;

/** The fastest digests that a host can have without us: the JDK's, and aws-crt's CRC64NVME. */
final class HandWrittenDigests {
  static final ThreadLocal<byte[]> BUFFER = ThreadLocal.withInitial(() -> new byte[Payload.BUFFER]);

  private final MessageDigest md5 = DigestUtils.getMd5Digest();
  private final Checksum crc;
  private final int crcLength;
  private final String crcHeader;

  HandWrittenDigests(ChecksumAlgorithm algorithm) {
    boolean isCrc32 = algorithm == ChecksumAlgorithm.CRC32;
    crc = isCrc32 ? new CRC32() : new CRC64NVME();
    crcLength = isCrc32 ? Integer.BYTES : Long.BYTES;
    crcHeader = algorithm.headerName();
  }

  void update(byte[] bytes, int count) {
    md5.update(bytes, 0, count);
    crc.update(bytes, 0, count);
  }

  /** Returns the headers that S3 answers with, and starts anew. */
  Map<String, String> finish() {
    byte[] value = ByteBuffer.allocate(Long.BYTES).putLong(crc.getValue()).array();
    crc.reset();
    return Map.of(
        "etag",
        '"' + HexFormat.of().formatHex(md5.digest()) + '"',
        crcHeader,
        Base64.getEncoder()
            .encodeToString(Arrays.copyOfRange(value, Long.BYTES - crcLength, Long.BYTES)),
        "x-amz-checksum-type",
        "FULL_OBJECT");
  }
}
