package io.s3integrity.benchmarks;

import static java.util.Objects.requireNonNull;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.Hashing;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** An upload read through an InputStream, from its checksum's header text to its ETag's text. */
@State(Scope.Thread)
public class Streams {
  private final byte[] buffer = new byte[Payload.BUFFER];
  private final ExecutorService helper = Executors.newSingleThreadExecutor();
  private Map<ChecksumAlgorithm, String> declared = Map.of();

  @Setup
  public void declare(Payload payload) {
    declared = new EnumMap<>(ChecksumAlgorithm.class);
    for (ChecksumAlgorithm algorithm :
        List.of(ChecksumAlgorithm.CRC32, ChecksumAlgorithm.CRC64NVME, ChecksumAlgorithm.SHA256)) {
      declared.put(algorithm, Checksum.compute(algorithm, payload.bytes).toString());
    }
  }

  @TearDown
  public void stopHelper() {
    helper.shutdown();
  }

  @Benchmark
  public String crc64(Payload payload) throws IOException {
    return verify(payload, ChecksumAlgorithm.CRC64NVME, Hashing.inline());
  }

  @Benchmark
  public String crc32(Payload payload) throws IOException {
    return verify(payload, ChecksumAlgorithm.CRC32, Hashing.inline());
  }

  @Benchmark
  public String sha256SideBySide(Payload payload) throws IOException {
    return verify(payload, ChecksumAlgorithm.SHA256, Hashing.sideBySide(helper));
  }

  /** What a server's author would write with the JDK alone. */
  @Benchmark
  public String crc32ByHand(Payload payload) throws IOException, NoSuchAlgorithmException {
    int expected =
        ByteBuffer.wrap(Base64.getDecoder().decode(declared.get(ChecksumAlgorithm.CRC32))).getInt();
    MessageDigest md5 = MessageDigest.getInstance("MD5");
    var crc = new CRC32();
    long size = drain(new CheckedInputStream(new DigestInputStream(payload.stream(), md5), crc));
    if (size != payload.size || (int) crc.getValue() != expected) {
      throw new IOException("BadDigest");
    }
    return HexFormat.of().formatHex(md5.digest());
  }

  /** The floor: the same reads, and no check. */
  @Benchmark
  public byte[] md5Alone(Payload payload) throws IOException, NoSuchAlgorithmException {
    MessageDigest md5 = MessageDigest.getInstance("MD5");
    drain(new DigestInputStream(payload.stream(), md5));
    return md5.digest();
  }

  private String verify(Payload payload, ChecksumAlgorithm algorithm, Hashing hashing)
      throws IOException {
    Checksum expected = Checksum.parse(algorithm, requireNonNull(declared.get(algorithm)));
    var in =
        VerifyingInputStream.of(
            payload.stream(),
            Expectations.builder().size(payload.size).checksum(expected).build(),
            hashing);
    drain(in);
    return in.result().etag().toString();
  }

  private long drain(InputStream in) throws IOException {
    try (in) {
      long size = 0;
      for (int count; (count = in.read(buffer)) >= 0; ) {
        size += count;
      }
      return size;
    }
  }
}
