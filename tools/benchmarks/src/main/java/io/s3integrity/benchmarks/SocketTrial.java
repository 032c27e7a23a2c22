package io.s3integrity.benchmarks;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.s3integrity.ChecksumAlgorithm;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;

/**
 * Sends uploads over loopback sockets to a {@link MeasuredServer} in another process. Its speed is
 * the payload for each second of that process's CPU time, in the kernel and in all its threads.
 */
record SocketTrial(String server, boolean byHand, ChecksumAlgorithm trailer, int size)
    implements Trial {
  private static final int CONNECTIONS = 32;
  private static final int ITERATIONS = 6;
  private static final long BURST_MILLIS = 250;
  private static final long IDLE_MILLIS = 50;

  /** The CPU clock ticks every 10 ms. */
  private static final Duration ITERATION = Duration.ofSeconds(1);

  private record Reading(long cpuNanos, long allocatedBytes, long takenBytes) {}

  @Override
  public boolean hasPayload() {
    return true;
  }

  @Override
  public Score run() throws IOException, InterruptedException {
    return run(Duration.ofSeconds(15), ITERATION);
  }

  /** Takes the best iteration, since other work can only slow one down. */
  Score run(Duration warmUp, Duration iteration) throws IOException, InterruptedException {
    Process process = start();
    try (BufferedReader replies = process.inputReader(US_ASCII);
        var load = new Load(SdkUpload.of(size, trailer))) {
      load.start(Math.toIntExact(number(replies)), CONNECTIONS);
      for (long end = System.nanoTime() + warmUp.toNanos(); System.nanoTime() - end < 0; ) {
        Thread.sleep(BURST_MILLIS);
        // Beside so many busy threads, the compiler would take minutes.
        load.pause();
        awaitIdle(process, replies);
        load.resume();
      }
      var best = new Score(0, 0);
      for (int i = 0; i < ITERATIONS; i++) {
        Reading before = read(process, replies);
        Thread.sleep(iteration.toMillis());
        Score score = between(before, read(process, replies));
        best = score.speed() > best.speed() ? score : best;
      }
      load.requireSuccess();
      return best;
    } finally {
      process.getOutputStream().close();
      process.waitFor();
    }
  }

  private Process start() throws IOException {
    return new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            VECTORS,
            "-cp",
            System.getProperty("java.class.path"),
            MeasuredServer.class.getName(),
            server,
            Boolean.toString(byHand),
            trailer.name())
        .redirectError(ProcessBuilder.Redirect.INHERIT)
        .start();
  }

  private static void awaitIdle(Process process, BufferedReader replies)
      throws IOException, InterruptedException {
    long before;
    do {
      before = read(process, replies).cpuNanos();
      Thread.sleep(IDLE_MILLIS);
    } while (read(process, replies).cpuNanos() - before > IDLE_MILLIS * 1_000_000 / 2);
  }

  private Score between(Reading before, Reading after) {
    // By hand, the framing is taken for payload.
    long takenOfEach = byHand ? SdkUpload.framing(trailer).encodedLength(size) : size;
    double uploads = (double) (after.takenBytes() - before.takenBytes()) / takenOfEach;
    return new Score(
        uploads * size / (after.cpuNanos() - before.cpuNanos()),
        (after.allocatedBytes() - before.allocatedBytes()) / uploads);
  }

  private static Reading read(Process process, BufferedReader replies) throws IOException {
    process.getOutputStream().write('\n');
    process.getOutputStream().flush();
    return new Reading(number(replies), number(replies), number(replies));
  }

  private static long number(BufferedReader replies) throws IOException {
    String line = replies.readLine();
    if (line == null) {
      throw new EOFException("The server has ended");
    }
    return Long.parseLong(line);
  }
}
