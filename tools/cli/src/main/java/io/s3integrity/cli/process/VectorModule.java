package io.s3integrity.cli.process;

import io.s3integrity.hash.Md5Lanes;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Loads the Vector API for MD5 in lanes. {@code --add-modules} would do so too, but makes the JVM
 * print a warning on every run. The jar's manifest exports the JDK package that this needs.
 */
public final class VectorModule {
  /** About what a processor hashes in the time that compiling the lanes costs. */
  private static final long BREAK_EVEN_BYTES = 768L << 20;

  private static final int MAX_WAIT_MILLIS = 3000;

  private VectorModule() {}

  /** Tells whether so many whole files give each processor enough streams to gain from lanes. */
  public static boolean canFillLanes(long files) {
    return files >= 4L * Runtime.getRuntime().availableProcessors();
  }

  /** Begins the lanes' warm-up if there is enough to hash, and tells whether it is under way. */
  public static boolean warmUpIfItPays(long bytes) {
    if (bytes < Runtime.getRuntime().availableProcessors() * BREAK_EVEN_BYTES) {
      return false;
    }
    load();
    return Md5Lanes.status() == Md5Lanes.Status.WARMING_UP;
  }

  /** Has the lanes ready if there is enough to hash. */
  public static void loadIfItPays(long bytes) {
    if (!warmUpIfItPays(bytes)) {
      return;
    }
    int processors = Runtime.getRuntime().availableProcessors();
    // On few processors, hashing meanwhile delays the compiler by more than it gains.
    for (int i = 0;
        processors <= 2 && i < MAX_WAIT_MILLIS && Md5Lanes.status() == Md5Lanes.Status.WARMING_UP;
        i++) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
    }
  }

  /** Has to run before anything uses {@code Md5Lanes}. */
  public static void load() {
    try {
      if (Boolean.parseBoolean(System.getProperty("s3integrity.lanes", "true"))) {
        Class.forName("jdk.internal.module.Modules")
            .getMethod("loadModule", String.class)
            .invoke(null, "jdk.incubator.vector");
      }
    } catch (ReflectiveOperationException e) {
      // Plain MD5 gives the same results.
    }
  }
}
