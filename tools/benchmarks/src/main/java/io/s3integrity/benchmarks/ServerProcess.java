package io.s3integrity.benchmarks;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedReader;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Starts a {@link MeasuredServer}, and asks it what it has used. */
final class ServerProcess implements Closeable {
  /** Totals since the server's start. */
  record Usage(long takenBytes, long cpuNanos, long allocatedBytes, long compilerMillis) {}

  private static final Duration GLANCE = Duration.ofMillis(50);

  private final Process process;
  private final BufferedReader replies;
  private final int port;

  ServerProcess(String... arguments) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                Trial.VECTORS,
                "-cp",
                System.getProperty("java.class.path"),
                MeasuredServer.class.getName()));
    command.addAll(List.of(arguments));
    process = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    replies = process.inputReader(US_ASCII);
    port = Math.toIntExact(number());
  }

  int port() {
    return port;
  }

  Usage usage() throws IOException {
    process.getOutputStream().write('\n');
    process.getOutputStream().flush();
    return new Usage(number(), number(), number(), number());
  }

  void awaitIdle() throws IOException, InterruptedException {
    long before;
    do {
      before = usage().cpuNanos();
      Thread.sleep(GLANCE.toMillis());
    } while (usage().cpuNanos() - before > GLANCE.toNanos() / 2);
  }

  @Override
  public void close() throws IOException {
    process.getOutputStream().close();
    process.onExit().join();
  }

  private long number() throws IOException {
    String line = replies.readLine();
    if (line == null) {
      throw new EOFException("The server has ended");
    }
    return Long.parseLong(line);
  }
}
