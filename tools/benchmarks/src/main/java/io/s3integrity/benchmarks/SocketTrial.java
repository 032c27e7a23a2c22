package io.s3integrity.benchmarks;

import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.benchmarks.ServerProcess.Usage;
import java.io.IOException;
import java.time.Duration;
import java.util.Locale;

/**
 * Sends uploads over loopback sockets to a {@link MeasuredServer} in another process. Its speed is
 * the payload for each second of that process's CPU time, in the kernel and in all its threads.
 */
record SocketTrial(String server, boolean byHand, ChecksumAlgorithm trailer, int size)
    implements Trial {
  private static final int CONNECTIONS = 32;
  private static final int ITERATIONS = 6;

  /** The CPU clock ticks every 10 ms. */
  private static final Duration ITERATION = Duration.ofSeconds(1);

  private static final Duration MAX_WARM_UP = Duration.ofSeconds(40);
  private static final Duration BURST = Duration.ofMillis(250);

  /** The server is warm when so many bursts have given its compiler so little to do. */
  private static final int WARM_BURSTS = 8;

  private static final long WARM_COMPILER_MILLIS = 150;

  @Override
  public boolean hasPayload() {
    return true;
  }

  @Override
  public String format(double speed) {
    return String.format(Locale.ROOT, "%.3g s/GB", 1 / speed);
  }

  @Override
  public Score run() throws IOException, InterruptedException {
    return run(MAX_WARM_UP, ITERATIONS);
  }

  /** Takes the best iteration, since other work can only slow one down. */
  Score run(Duration maxWarmUp, int iterations) throws IOException, InterruptedException {
    try (var process = new ServerProcess(server, Boolean.toString(byHand), trailer.name());
        var load = new Load(SdkUpload.of(size, trailer))) {
      load.start(process.port(), CONNECTIONS);
      warmUp(process, load, maxWarmUp);
      var best = new Score(0, 0);
      for (int i = 0; i < iterations; i++) {
        Usage before = process.usage();
        Thread.sleep(ITERATION.toMillis());
        Score score = between(before, process.usage());
        best = score.speed() > best.speed() ? score : best;
      }
      load.requireSuccess();
      return best;
    }
  }

  /** Beside so many busy threads the compiler would take minutes, so the load comes in bursts. */
  private static void warmUp(ServerProcess process, Load load, Duration limit)
      throws IOException, InterruptedException {
    for (long start = System.nanoTime(); System.nanoTime() - start < limit.toNanos(); ) {
      long compiled = process.usage().compilerMillis();
      for (int i = 0; i < WARM_BURSTS; i++) {
        Thread.sleep(BURST.toMillis());
        load.pause();
        process.awaitIdle();
        load.resume();
      }
      if (process.usage().compilerMillis() - compiled < WARM_COMPILER_MILLIS) {
        return;
      }
    }
  }

  private Score between(Usage before, Usage after) {
    // By hand, the framing is taken for payload.
    long takenOfEach = byHand ? SdkUpload.framing(trailer).encodedLength(size) : size;
    double uploads = (double) (after.takenBytes() - before.takenBytes()) / takenOfEach;
    return new Score(
        uploads * size / (after.cpuNanos() - before.cpuNanos()),
        (after.allocatedBytes() - before.allocatedBytes()) / uploads);
  }
}
