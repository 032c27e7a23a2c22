package io.s3integrity.internal.lanes;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.s3integrity.testing.Await;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.SeededProperty;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Provide;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The scheduler with plain kernels, at the 8 and 16 lanes a set of AVX2 and AVX-512. */
class Md5SchedulerTest {
  private static final int MIB = 1 << 20;
  private static final int PIECE = 64 * 1024;

  /** The width of the kernel, for each page that it was given. */
  private final List<Integer> calls = new ArrayList<>();

  @Provide
  Arbitrary<Integer> lanes() {
    return Arbitraries.of(8, 16);
  }

  @Provide
  Arbitrary<Integer> budgets() {
    return Arbitraries.of(0, 100_000, MIB, 16 * MIB);
  }

  @SeededProperty
  void oneThreadIsRightWithAnyMemoryAndWhileWarmingUp(
      @ForAll long seed, @ForAll("lanes") int lanes, @ForAll("budgets") int budget) {
    var random = new Random(seed);
    List<Md5Kernel> kernels = List.of(new PlainKernel(lanes), new PlainKernel(2 * lanes));
    var scheduler =
        new Md5Scheduler(
            2 * lanes,
            () -> kernels.subList(random.nextInt(20) > 0 ? 0 : 1 + random.nextInt(2), 2),
            budget);
    Traffic.onOneThread(Traffic.streamsOf(scheduler), random);
    assertThat(scheduler.heldBytes()).isLessThanOrEqualTo(budget);
  }

  @SeededProperty
  void manyThreadsAreRightWithAnyMemory(
      @ForAll long seed, @ForAll("lanes") int lanes, @ForAll("budgets") int budget)
      throws Exception {
    // Giving way in the middle of a pass lets other threads meet claimed backlogs.
    Md5Scheduler scheduler = scheduler(lanes, budget, Thread::yield);
    Traffic.onThreads(Traffic.streamsOf(scheduler), new Random(seed), Thread::new);
    assertThat(scheduler.heldBytes()).isLessThanOrEqualTo(budget);
  }

  @Test
  void everyLengthAroundThePaddingAndThePageIsRight() {
    Md5Scheduler scheduler = recording(8, 16 * MIB);
    feed(streams(scheduler, 3), 1);
    for (int base : new int[] {0, PagePool.PAGE_BYTES - 65, PIECE - 65}) {
      for (int length = base; length <= base + 130; length++) {
        byte[] data = Bytes.random(length, length);
        var stream = new Md5Stream(scheduler);
        stream.update(ByteBuffer.wrap(data));
        assertThat(stream.digest()).isEqualTo(DigestUtils.md5(data));
      }
    }
  }

  @Test
  void uploadsThatComeOneOrTwoAtATimeAreNeverCopied() {
    Md5Scheduler scheduler = recording(8, 16 * MIB);
    for (int upload = 0; upload < 6; upload++) {
      List<RunningMd5> streams = streams(scheduler, 1 + upload % 2);
      feed(streams, 4);
      assertThat(scheduler.heldBytes()).isZero();
      assertDigests(streams, 4);
    }
    assertThat(calls).isEmpty();
  }

  @Test
  void aStreamWhoseCompanyHasStalledStopsBeingCopied() {
    Md5Scheduler scheduler = recording(8, 16 * MIB);
    feed(streams(scheduler, 2), 1);
    List<RunningMd5> last = streams(scheduler, 1);
    feed(last, 2 * 16 * MIB / PIECE);
    assertThat(scheduler.heldBytes()).isBetween(1, MIB + PagePool.PAGE_BYTES);
    last.get(0).digest();

    int held = scheduler.heldBytes();
    feed(last, 16);
    assertThat(scheduler.heldBytes()).isEqualTo(held).isLessThan(MIB);
  }

  @ParameterizedTest
  @ValueSource(ints = {8, 16})
  void aPassIsAsNarrowAsItsStreamsAllowAndAsFullAsTheyCanMakeIt(int lanes) {
    for (int count : new int[] {3, lanes, lanes + 1, 2 * lanes, 4 * lanes}) {
      List<RunningMd5> streams = streams(recording(lanes, 16 * MIB), count);
      // The first round is how the scheduler learns how many there are.
      feed(streams, 1);
      calls.clear();
      feed(streams, 4);
      int pagesOfOne = 4 * PIECE / PagePool.PAGE_BYTES;
      assertThat(calls)
          .containsOnly(count <= lanes ? lanes : 2 * lanes)
          .hasSize(count <= 2 * lanes ? pagesOfOne : 2 * pagesOfOne);
      assertDigests(streams, 5);
    }
  }

  @Test
  void thePagesOfAbandonedStreamsServeLaterOnes() {
    Md5Scheduler scheduler = recording(8, MIB);
    feed(streams(scheduler, 2), 1);
    feed(streams(scheduler, 1), MIB / PIECE);
    assertThat(scheduler.heldBytes()).isEqualTo(MIB);
    assertThat(calls).isEmpty();

    List<RunningMd5> later = streams(scheduler, 8);
    feed(later, 8);
    assertThat(calls).isNotEmpty();
    assertThat(scheduler.heldBytes()).isEqualTo(MIB);
    assertDigests(later, 8);
  }

  @Test
  void aPassThatFailsLeavesTheOtherStreamsRight() {
    var failing = new AtomicBoolean();
    Md5Scheduler scheduler =
        scheduler(
            8,
            16 * MIB,
            () -> {
              if (failing.getAndSet(false)) {
                throw new OutOfMemoryError("in the kernel");
              }
            });
    List<RunningMd5> streams = streams(scheduler, 6);
    feed(streams, 1);
    failing.set(true);
    assertThatThrownBy(streams.get(5)::digest).hasMessage("in the kernel");
    feed(streams, 2);
    assertDigests(streams, 3);
  }

  @Test
  void aRunningPassHoldsUpOnlyItsOwnStreamsAndTheyKeepAnInterrupt() throws Exception {
    var stalling = new AtomicBoolean();
    var resume = new CompletableFuture<Boolean>();
    Md5Scheduler scheduler =
        scheduler(
            8,
            16 * MIB,
            () -> {
              if (stalling.getAndSet(false)) {
                resume.join();
              }
            });
    List<RunningMd5> claimed = streams(scheduler, 6);
    feed(claimed, 1);
    stalling.set(true);
    var runner = new FutureTask<>(claimed.get(5)::digest);
    new Thread(runner).start();
    Await.until(() -> !stalling.get());

    // Other streams run passes of their own, and a claimed one can still take bytes.
    var others =
        new FutureTask<>(
            () -> {
              List<RunningMd5> streams = streams(scheduler, 20);
              feed(streams, 3);
              assertDigests(streams, 3);
              feed(claimed.subList(4, 5), 1);
            },
            true);
    new Thread(others).start();
    others.get(1, MINUTES);

    var waiter =
        new FutureTask<>(
            () -> {
              assertDigests(claimed.subList(4, 5), 2);
              return Thread.interrupted();
            });
    var waiterThread = new Thread(waiter);
    waiterThread.start();
    Await.until(() -> waiterThread.getState() == Thread.State.WAITING);
    waiterThread.interrupt();
    resume.complete(true);
    assertThat(waiter.get(1, MINUTES)).as("still interrupted").isTrue();
    assertThat(runner.get(1, MINUTES)).isEqualTo(DigestUtils.md5(new byte[PIECE]));
  }

  private Md5Scheduler recording(int lanes, int budget) {
    List<Md5Kernel> kernels =
        List.of(
            new PlainKernel(lanes, () -> calls.add(lanes)),
            new PlainKernel(2 * lanes, () -> calls.add(2 * lanes)));
    return new Md5Scheduler(2 * lanes, () -> kernels, budget);
  }

  private static Md5Scheduler scheduler(int lanes, int budget, Runnable inEachCall) {
    List<Md5Kernel> kernels =
        List.of(new PlainKernel(lanes, inEachCall), new PlainKernel(2 * lanes, inEachCall));
    return new Md5Scheduler(2 * lanes, () -> kernels, budget);
  }

  private static List<RunningMd5> streams(Md5Scheduler scheduler, int count) {
    return Stream.<RunningMd5>generate(() -> new Md5Stream(scheduler)).limit(count).toList();
  }

  private static void feed(List<RunningMd5> streams, int pieces) {
    for (int i = 0; i < pieces; i++) {
      streams.forEach(stream -> stream.update(ByteBuffer.allocate(PIECE)));
    }
  }

  private static void assertDigests(List<RunningMd5> streams, int pieces) {
    byte[] expected = DigestUtils.md5(new byte[pieces * PIECE]);
    streams.forEach(stream -> assertThat(stream.digest()).isEqualTo(expected));
  }
}
