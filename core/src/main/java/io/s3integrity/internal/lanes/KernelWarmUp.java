package io.s3integrity.internal.lanes;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Runs kernels until they prove fast. Until C2 has compiled the Vector API, it is far slower than
 * plain code, and it stays so without C2.
 */
final class KernelWarmUp {
  private static final int TRIAL_WORDS = 256;
  private static final double MIN_SPEEDUP = 1.5;
  private static final Duration FIRST_TRIAL = Duration.ofSeconds(20);
  private static final Duration LATER_TRIAL = Duration.ofSeconds(2);

  /** In a JVM that is busy from its start, the compiler can take minutes to get to a kernel. */
  private static final int MAX_ATTEMPTS = 10;

  private KernelWarmUp() {}

  /**
   * Tries the kernels in the order given.
   *
   * @param publish takes those that are fast, narrowest first: after each gain, and each attempt
   */
  static void run(
      List<Md5Kernel> kernels,
      BiPredicate<Md5Kernel, Duration> becomesFast,
      Duration betweenAttempts,
      Consumer<List<Md5Kernel>> publish)
      throws InterruptedException {
    List<Md5Kernel> fast = new ArrayList<>();
    for (int attempt = 0; attempt < MAX_ATTEMPTS && fast.size() < kernels.size(); attempt++) {
      Thread.sleep(attempt == 0 ? 0 : betweenAttempts.toMillis());
      for (Md5Kernel kernel : kernels) {
        if (!fast.contains(kernel)
            && becomesFast.test(kernel, attempt == 0 ? FIRST_TRIAL : LATER_TRIAL)) {
          fast.add(kernel);
          fast.sort(Comparator.comparingInt(Md5Kernel::width));
          publish.accept(List.copyOf(fast));
        }
      }
      publish.accept(List.copyOf(fast));
    }
  }

  /** A kernel must also agree with plain code, since each processor has a compiler of its own. */
  static boolean becomesFast(Md5Kernel kernel, Duration within) {
    int width = kernel.width();
    long[] page = new Random(1).longs(TRIAL_WORDS + width).toArray();
    var rows = new Md5Rows(width);
    Arrays.fill(rows.pages, page);
    Arrays.setAll(rows.offsets, lane -> lane);
    var statesAlone = new int[width][4];
    long bestAlone = Long.MAX_VALUE;
    long start = System.nanoTime();
    for (long now = start; now - start < within.toNanos(); now = System.nanoTime()) {
      kernel.compress(rows, TRIAL_WORDS);
      long middle = System.nanoTime();
      for (int lane = 0; lane < width; lane++) {
        Md5Blocks.compress(statesAlone[lane], page, lane, TRIAL_WORDS);
      }
      bestAlone = Math.min(bestAlone, System.nanoTime() - middle);
      if (MIN_SPEEDUP * (middle - now) < bestAlone) {
        return IntStream.range(0, rows.state.length)
            .allMatch(i -> rows.state[i] == statesAlone[i % width][i / width]);
      }
    }
    return false;
  }
}
