package io.s3integrity.benchmarks;

/** One side of a row, which runs in a JVM of its own. */
sealed interface Trial permits JmhTrial, SocketTrial {
  String VECTORS = "--add-modules=jdk.incubator.vector";

  /** The speed is in GB/s, or in millions of heads a second where there is no payload. */
  record Score(double speed, double bytesAllocatedPerObject) {}

  boolean hasPayload();

  int size();

  /** Writes a speed with its unit. */
  String format(double speed);

  Score run() throws Exception;
}
