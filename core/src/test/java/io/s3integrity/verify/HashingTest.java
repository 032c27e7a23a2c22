package io.s3integrity.verify;

import static io.s3integrity.ChecksumAlgorithm.CRC32;
import static io.s3integrity.ChecksumAlgorithm.MD5;
import static io.s3integrity.ChecksumAlgorithm.SHA1;
import static io.s3integrity.ChecksumAlgorithm.SHA256;
import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.Oracles;
import io.s3integrity.Outcome;
import io.s3integrity.hash.Hasher;
import io.s3integrity.hash.Md5Lanes;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.SeededProperty;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicLong;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Tag;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.codec.digest.DigestUtils;

@Tag("lanes")
class HashingTest {
  private static final Expectations SHAS =
      Expectations.builder().compute(SHA256).compute(SHA1).compute(CRC32).build();

  @SeededProperty
  void everyWayOfHashingGivesTheSameDigests(
      @ForAll @IntRange(max = 3 << 20) int length,
      @ForAll long seed,
      @ForAll @IntRange(max = 5) int way)
      throws IOException {
    Hashing hashing =
        switch (way) {
          case 0 -> Hashing.inLanes(Md5Lanes.create());
          case 1 -> Hashing.sideBySide(task -> new Thread(task).start());
          case 2 -> Hashing.sideBySide(Runnable::run);
          case 3 -> Hashing.sideBySide(neverRun -> {});
          case 4 -> Hashing.inLanes(Md5Lanes.shared());
          default ->
              Hashing.sideBySide(
                  task -> {
                    throw new RejectedExecutionException();
                  });
        };
    byte[] data = Bytes.random(length, seed);
    var verifier = PayloadVerifier.of(SHAS, hashing);
    for (byte[] piece : Bytes.splitAtRandom(data, seed)) {
      verifier.update(ByteBuffer.wrap(piece));
      // The caller may use its buffer again at once.
      Arrays.fill(piece, (byte) 0);
    }
    VerifiedPayload result = verifier.finish();
    assertThat(result.checksums()).containsOnlyKeys(MD5, SHA256, SHA1, CRC32);
    result
        .checksums()
        .forEach(
            (algorithm, value) -> assertThat(value).isEqualTo(Oracles.checksum(algorithm, data)));
  }

  @Example
  void aMismatchFoundOnTheExecutorStillWithholdsTheLastByte() throws IOException {
    byte[] data = Bytes.random(2 << 20, 1);
    Expectations expected =
        Expectations.builder().size(data.length).contentSha256(DigestUtils.sha256Hex(data)).build();
    InputStream damaged = Bytes.stream(Bytes.flip(data, 1 << 20));
    Outcome outcome =
        Outcome.pulled(
            VerifyingInputStream.of(
                damaged, expected, Hashing.sideBySide(ForkJoinPool.commonPool())));
    assertThat(outcome.summary(data.length)).isEqualTo("400 XAmzContentSHA256Mismatch");
  }

  @Example
  void theExecutorGetsWorkOnlyFromALargePayloadAndTheBacklogIsBounded() {
    List<Runnable> tasks = new ArrayList<>();
    var hashed = new AtomicLong();
    var hasher =
        new ForkedHasher(
            new Hasher() {
              @Override
              public void update(ByteBuffer bytes) {
                hashed.addAndGet(bytes.remaining());
                bytes.position(bytes.limit());
              }

              @Override
              public byte[] digest() {
                return new byte[0];
              }
            },
            tasks::add);
    hasher.update(ByteBuffer.allocate(128 << 10));
    assertThat(tasks).isEmpty();

    hasher.update(ByteBuffer.allocate(256 << 10));
    assertThat(hashed).hasValue(128 << 10);
    assertThat(tasks).hasSize(1);
    tasks.remove(0).run();
    assertThat(hashed).hasValue(384 << 10);

    hasher.update(ByteBuffer.allocate((1 << 20) + 1));
    assertThat(tasks).hasSize(1);
    assertThat(hashed).hasValue((384 << 10) + (1 << 20));
  }
}
