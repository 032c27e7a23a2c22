package io.s3integrity.benchmarks;

import com.sun.management.ThreadMXBean;
import io.s3integrity.ChecksumAlgorithm;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.util.Arrays;
import java.util.concurrent.atomic.LongAdder;

/**
 * The server's process in a {@link SocketTrial}. It prints its port, and then its {@link
 * ServerProcess.Usage} for each byte of its input. It ends with that, and so never outlives a
 * trial.
 */
public final class MeasuredServer {
  /** Counted here, since the sockets hold over 100 MB that have been sent and not yet read. */
  static final LongAdder TAKEN = new LongAdder();

  private MeasuredServer() {}

  /** Takes the server's name, whether it hashes by hand, and the checksum's algorithm. */
  public static void main(String[] args) throws Exception {
    boolean byHand = Boolean.parseBoolean(args[1]);
    var algorithm = ChecksumAlgorithm.valueOf(args[2]);
    InetAddress loopback = InetAddress.getLoopbackAddress();
    if (!byHand) {
      new Hashes.Lanes().awaitWarmUp();
    }
    System.out.println(
        args[0].equals("Netty")
            ? NettyHost.start(loopback, byHand, algorithm)
            : TomcatHost.start(loopback, byHand, algorithm));
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    while (System.in.read() >= 0) {
      System.out.println(TAKEN.sum());
      System.out.println(CpuProfiler.cpuNanos());
      System.out.println(
          Arrays.stream(threads.getThreadAllocatedBytes(threads.getAllThreadIds())).sum());
      System.out.println(ManagementFactory.getCompilationMXBean().getTotalCompilationTime());
    }
    System.exit(0);
  }
}
