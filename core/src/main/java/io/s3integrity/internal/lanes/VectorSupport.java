package io.s3integrity.internal.lanes;

import java.time.Duration;
import java.util.List;

/** Finds out whether the Vector API is there, and has a background thread warm it up. */
public final class VectorSupport {
  /** How far this JVM has got towards hashing in lanes. */
  public enum State {
    NO_VECTOR_MODULE,
    WARMING_UP,
    IN_USE,
    NOT_FASTER
  }

  /** Two sets of 4 lanes, in vectors of 128 bits. */
  private static final int MIN_WIDTH = 8;

  private static volatile State state = State.NO_VECTOR_MODULE;
  private static volatile List<Md5Kernel> fastKernels = List.of();

  /** Widest first, since that one serves any number of streams. */
  private static final List<Md5Kernel> KERNELS = findKernels();

  static {
    if (!KERNELS.isEmpty()) {
      state = State.WARMING_UP;
      var thread = new Thread(VectorSupport::warmUp, "s3-integrity-md5-warm-up");
      thread.setDaemon(true);
      thread.start();
    }
  }

  private VectorSupport() {}

  public static State state() {
    return state;
  }

  /** Returns a scheduler that is as wide as the widest kernel, whether that is fast yet or not. */
  public static Md5Scheduler newScheduler(int maxBytes) {
    int width = KERNELS.isEmpty() ? 1 : KERNELS.get(0).width();
    return new Md5Scheduler(width, VectorSupport::fastKernels, maxBytes);
  }

  /** Returns the kernels that have proved fast, narrowest first. */
  static List<Md5Kernel> fastKernels() {
    return fastKernels;
  }

  /** Loads the kernels, widest first, however fast they are. */
  static List<Md5Kernel> loadKernels() throws ReflectiveOperationException {
    // Requiring the module, even statically, would make javac warn in every host's build.
    VectorSupport.class
        .getModule()
        .addReads(Class.forName("jdk.incubator.vector.IntVector").getModule());
    return List.of(load("WideMd5Kernel"), load("NarrowMd5Kernel"));
  }

  private static Md5Kernel load(String name) throws ReflectiveOperationException {
    return Class.forName(VectorSupport.class.getPackageName() + "." + name)
        .asSubclass(Md5Kernel.class)
        .getDeclaredConstructor()
        .newInstance();
  }

  private static List<Md5Kernel> findKernels() {
    try {
      List<Md5Kernel> kernels = loadKernels();
      state = State.NOT_FASTER;
      int width = kernels.get(0).width();
      boolean hasVectors = width > MIN_WIDTH || (width == MIN_WIDTH && !isX86WithoutAvx2());
      return hasOptimizingCompiler() && hasVectors ? kernels : List.of();
    } catch (ReflectiveOperationException | LinkageError absentOrChanged) {
      return List.of();
    }
  }

  /**
   * HotSpot says so here when it runs with -Xint or with C1 alone. The trial catches other cases.
   */
  private static boolean hasOptimizingCompiler() {
    String mode = System.getProperty("java.vm.info", "");
    return !mode.contains("interpreted") && !mode.contains("emulated-client");
  }

  /** Those have 128-bit vectors too, but cannot shift by one, so their trials would all fail. */
  private static boolean isX86WithoutAvx2() throws ReflectiveOperationException {
    if (!System.getProperty("os.arch").matches("amd64|x86_64|x86|i386")) {
      return false;
    }
    // By reflection, so that hosts need no management modules.
    Class<?> type = Class.forName("com.sun.management.HotSpotDiagnosticMXBean");
    Object options =
        Class.forName("java.lang.management.ManagementFactory")
            .getMethod("getPlatformMXBean", Class.class)
            .invoke(null, type);
    if (options == null) {
      // The JVM is not HotSpot. With AVX2, its vectors would have been wider.
      return true;
    }
    Object useAvx = type.getMethod("getVMOption", String.class).invoke(options, "UseAVX");
    return Integer.parseInt((String) useAvx.getClass().getMethod("getValue").invoke(useAvx)) < 2;
  }

  private static void warmUp() {
    try {
      KernelWarmUp.run(
          KERNELS, KernelWarmUp::becomesFast, Duration.ofMinutes(1), VectorSupport::use);
    } catch (LinkageError | InterruptedException stopped) {
      // The module is incubating, so a later JDK may drop a method. Plain MD5 serves then.
    } finally {
      use(fastKernels);
    }
  }

  private static void use(List<Md5Kernel> fast) {
    fastKernels = fast;
    state = fast.isEmpty() ? State.NOT_FASTER : State.IN_USE;
  }
}
