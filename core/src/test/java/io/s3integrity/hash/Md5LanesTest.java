package io.s3integrity.hash;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.SeededProperty;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import net.jqwik.api.ForAll;
import net.jqwik.api.Tag;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;

/** Runs twice in the build: without the vector module, and with it. */
@Tag("lanes")
@org.junit.jupiter.api.Tag("lanes")
class Md5LanesTest {
  private static final boolean HAS_MODULE =
      ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent();

  /** The lanes' contract in plain code, so that the scheduler is tested on every machine. */
  private record PlainKernel(int width, AtomicInteger passes) implements Md5Kernel {
    @Override
    public void compress(int[][] states, byte[][] pages, int length) {
      passes.incrementAndGet();
      for (int lane = 0; lane < width; lane++) {
        Md5Blocks.compress(states[lane], pages[lane], length);
      }
    }
  }

  private record Twin(Hasher ours, MessageDigest jdk) {}

  @Test
  void statusSaysWhetherTheModuleIsThere() {
    assertThat(Md5Lanes.status() == Md5Lanes.Status.NO_VECTOR_MODULE).isEqualTo(!HAS_MODULE);
  }

  @SeededProperty
  void streamsThatJoinAndLeaveInAnyOrderGetTheJdksDigests(@ForAll long seed)
      throws InterruptedException {
    while (Md5Lanes.status() == Md5Lanes.Status.WARMING_UP) {
      Thread.sleep(10);
    }
    interleave(Md5Lanes.create()::newHasher, new Random(seed));
  }

  @SeededProperty
  void theSchedulerIsRightAtAnyWidthAndWhileWarmingUp(
      @ForAll long seed, @ForAll @IntRange(min = 3, max = 16) int width) {
    var random = new Random(seed);
    var scheduler =
        new Md5Scheduler(new PlainKernel(width, new AtomicInteger()), () -> random.nextInt(50) > 0);
    interleave(() -> new Md5Stream(scheduler), random);
  }

  @Test
  void theVectorKernelEqualsThePlainOneEvenWhereItIsNotFaster()
      throws ReflectiveOperationException {
    assumeTrue(HAS_MODULE);
    var kernel =
        Class.forName("io.s3integrity.hash.VectorMd5Kernel")
            .asSubclass(Md5Kernel.class)
            .getDeclaredConstructor()
            .newInstance();
    assumeTrue(kernel.width() >= 8);
    var scheduler = new Md5Scheduler(kernel, () -> true);
    interleave(() -> new Md5Stream(scheduler), new Random(1));
  }

  @Test
  void everyLengthAroundThePaddingAndThePageIsRight() {
    var scheduler = new Md5Scheduler(new PlainKernel(4, new AtomicInteger()), () -> true);
    for (int base : new int[] {0, Md5Scheduler.PAGE - 65}) {
      for (int length = base; length <= base + 130; length++) {
        byte[] data = Bytes.random(length, length);
        var stream = new Md5Stream(scheduler);
        stream.update(ByteBuffer.wrap(data));
        assertThat(stream.digest()).isEqualTo(DigestUtils.md5(data));
      }
    }
  }

  @Test
  void aLoneStreamHoldsABoundedBacklogAndNeverUsesTheLanes() {
    var passes = new AtomicInteger();
    var stream = new Md5Stream(new Md5Scheduler(new PlainKernel(16, passes), () -> true));
    stream.update(ByteBuffer.allocate(8 << 20));
    assertThat(stream.backlog.size() * Md5Scheduler.PAGE).isLessThanOrEqualTo(1 << 20);
    assertThat(stream.digest()).isEqualTo(DigestUtils.md5(new byte[8 << 20]));
    assertThat(passes).hasValue(0);
  }

  @Test
  void sixteenStreamsShareEveryPass() {
    var passes = new AtomicInteger();
    var scheduler = new Md5Scheduler(new PlainKernel(16, passes), () -> true);
    for (int i = 0; i < 16; i++) {
      new Md5Stream(scheduler).update(ByteBuffer.allocate(4 * Md5Scheduler.PAGE));
    }
    assertThat(passes).hasValue(4);
  }

  /** Streams start, grow, are asked for a digest, end and are abandoned at random. */
  private static void interleave(Supplier<Hasher> hashers, Random random) {
    byte[] data = Bytes.random(1 << 17, random.nextLong());
    List<Twin> live = new ArrayList<>();
    int crowd = 1 + random.nextInt(40);
    for (int step = 0; step < 300; step++) {
      if (live.size() < crowd) {
        live.add(new Twin(hashers.get(), DigestUtils.getMd5Digest()));
      }
      Twin twin = live.get(random.nextInt(live.size()));
      int from = random.nextInt(1 << 16);
      int length = random.nextInt(random.nextBoolean() ? 1 << 16 : 200);
      twin.ours.update(ByteBuffer.wrap(data, from, length));
      twin.jdk.update(data, from, length);
      switch (random.nextInt(40)) {
        case 0 -> live.remove(twin);
        case 1 -> twin.ours.digest();
        case 2 -> {
          assertThat(twin.ours.digest()).isEqualTo(twin.jdk.digest());
          live.remove(twin);
        }
        default -> {}
      }
    }
    live.forEach(twin -> assertThat(twin.ours.digest()).isEqualTo(twin.jdk.digest()));
  }
}
