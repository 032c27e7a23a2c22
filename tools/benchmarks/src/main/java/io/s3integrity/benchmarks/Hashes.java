package io.s3integrity.benchmarks;

import io.minio.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.hash.Crc64Nvme;
import io.s3integrity.hash.Hasher;
import io.s3integrity.hash.Md5Lanes;
import java.security.MessageDigest;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;
import software.amazon.awssdk.crt.checksums.CRC64NVME;
import software.amazon.awssdk.crt.checksums.XXHash;

/** Single algorithms, each from a new instance to its value. */
public class Hashes {
  /** Lanes that have been compiled. */
  @State(Scope.Thread)
  public static class Lanes {
    final Md5Lanes lanes = Md5Lanes.create();

    @Setup
    public void awaitWarmUp() throws InterruptedException {
      while (Md5Lanes.status() == Md5Lanes.Status.WARMING_UP) {
        Thread.sleep(10);
      }
    }
  }

  /** How many streams take turns. */
  @State(Scope.Thread)
  public static class StreamCount {
    @Param("32")
    public int streams;
  }

  @Benchmark
  public long crc64(Payload payload) {
    return crc(new Crc64Nvme(), payload);
  }

  @Benchmark
  public long crc64Minio(Payload payload) {
    return crc(new Checksum.CRC64NVME(), payload);
  }

  @Benchmark
  public long crc64Crt(Payload payload) {
    return crc(new CRC64NVME(), payload);
  }

  @Benchmark
  public byte[] xxh3(Payload payload) {
    Hasher hasher = ChecksumAlgorithm.XXHASH3.newHasher();
    payload.feed(hasher::update);
    return hasher.digest();
  }

  @Benchmark
  @SuppressWarnings(
      "ByteBufferBackingArray") // aws-crt takes only arrays, so its rows use the heap.
  public byte[] xxh3Crt(Payload payload) {
    try (var hash = XXHash.newXXHash3_64()) {
      payload.feed(buffer -> hash.update(buffer.array()));
      return hash.digest();
    }
  }

  @Benchmark
  public byte[] md5(Payload payload) {
    return digest(DigestUtils.getMd5Digest(), payload);
  }

  @Benchmark
  public void md5ThenSha256(Payload payload, Blackhole results) {
    results.consume(digest(DigestUtils.getMd5Digest(), payload));
    results.consume(digest(DigestUtils.getSha256Digest(), payload));
  }

  @Benchmark
  public void md5InLanes(Payload payload, Lanes state, StreamCount count, Blackhole results) {
    List<Hasher> hashers = Stream.generate(state.lanes::newHasher).limit(count.streams).toList();
    payload.feed(buffer -> hashers.forEach(hasher -> hasher.update(buffer.clear())));
    hashers.forEach(hasher -> results.consume(hasher.digest()));
  }

  private static long crc(java.util.zip.Checksum crc, Payload payload) {
    payload.feed(crc::update);
    return crc.getValue();
  }

  private static byte[] digest(MessageDigest digest, Payload payload) {
    payload.feed(digest::update);
    return digest.digest();
  }
}
