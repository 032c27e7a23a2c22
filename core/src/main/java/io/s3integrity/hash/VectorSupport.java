package io.s3integrity.hash;

import java.lang.reflect.Constructor;
import java.time.Duration;
import java.util.Optional;

/**
 * Finds out whether the Vector API is there and fast. Until C2 has compiled it, it is far slower
 * than plain code, and it stays so without C2; so a background thread times it before it is used.
 */
final class VectorSupport {
  private static final String KERNEL = "io.s3integrity.hash.VectorMd5Kernel";
  private static final int MIN_WIDTH = 8;
  private static final int TRIAL_BYTES = 2048;
  private static final double MIN_SPEEDUP = 1.5;
  private static final Duration MAX_WARM_UP = Duration.ofSeconds(30);

  private static volatile Md5Lanes.Status status = Md5Lanes.Status.NO_VECTOR_MODULE;
  private static final Optional<Constructor<? extends Md5Kernel>> CONSTRUCTOR = findKernel();

  static {
    if (CONSTRUCTOR.isPresent()) {
      status = Md5Lanes.Status.WARMING_UP;
      var thread = new Thread(VectorSupport::warmUp, "s3-integrity-md5-warm-up");
      thread.setDaemon(true);
      thread.start();
    }
  }

  private VectorSupport() {}

  static Md5Lanes.Status status() {
    return status;
  }

  static boolean isInUse() {
    return status == Md5Lanes.Status.IN_USE;
  }

  static Optional<Md5Kernel> newKernel() {
    return status == Md5Lanes.Status.NOT_FASTER
        ? Optional.empty()
        : CONSTRUCTOR.map(VectorSupport::instantiate);
  }

  private static Optional<Constructor<? extends Md5Kernel>> findKernel() {
    try {
      // Requiring the module, even statically, would make javac warn in every host's build.
      VectorSupport.class
          .getModule()
          .addReads(Class.forName("jdk.incubator.vector.IntVector").getModule());
      Constructor<? extends Md5Kernel> constructor =
          Class.forName(KERNEL).asSubclass(Md5Kernel.class).getDeclaredConstructor();
      status = Md5Lanes.Status.NOT_FASTER;
      return hasOptimizingCompiler() && instantiate(constructor).width() >= MIN_WIDTH
          ? Optional.of(constructor)
          : Optional.empty();
    } catch (ReflectiveOperationException | LinkageError absentOrChanged) {
      return Optional.empty();
    }
  }

  /**
   * HotSpot says so here when it runs with -Xint or with C1 alone. The trial catches other cases.
   */
  private static boolean hasOptimizingCompiler() {
    String mode = System.getProperty("java.vm.info", "");
    return !mode.contains("interpreted") && !mode.contains("emulated-client");
  }

  private static Md5Kernel instantiate(Constructor<? extends Md5Kernel> constructor) {
    try {
      return constructor.newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Cannot create " + KERNEL, e);
    }
  }

  private static void warmUp() {
    Md5Lanes.Status outcome = Md5Lanes.Status.NOT_FASTER;
    try {
      if (becomesFast(newKernel().orElseThrow())) {
        outcome = Md5Lanes.Status.IN_USE;
      }
    } catch (LinkageError changedApi) {
      // The module is incubating, so a later JDK may drop a method. Plain MD5 serves then.
    } finally {
      status = outcome;
    }
  }

  private static boolean becomesFast(Md5Kernel kernel) {
    var states = new int[kernel.width()][4];
    var pages = new byte[kernel.width()][TRIAL_BYTES];
    long bestAlone = Long.MAX_VALUE;
    long start = System.nanoTime();
    for (long now = start; now - start < MAX_WARM_UP.toNanos(); now = System.nanoTime()) {
      kernel.compress(states, pages, TRIAL_BYTES);
      long middle = System.nanoTime();
      for (byte[] page : pages) {
        Md5Blocks.compress(states[0], page, TRIAL_BYTES);
      }
      bestAlone = Math.min(bestAlone, System.nanoTime() - middle);
      if (MIN_SPEEDUP * (middle - now) < bestAlone) {
        return true;
      }
    }
    return false;
  }
}
