package io.s3integrity.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Field;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/** Watches core's vector kernels, since MD5s are the same whether lanes computed them or not. */
public final class LaneUse {
  public interface Work {
    void run() throws Exception;
  }

  private LaneUse() {}

  /** Asks the JVM, and not the library. No other processor is known to gain from lanes. */
  public static boolean hasAvx2() {
    return System.getProperty("os.arch").matches("amd64|x86_64")
        && Integer.parseInt(option("UseAVX")) >= 2;
  }

  /** Skips the test in a JVM that cannot have lanes. In any other, the work must use them. */
  public static void assertUsedBy(Work work) throws Exception {
    assumeTrue(ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent());
    assumeTrue(hasAvx2() && option("TieredStopAtLevel").equals("4"));
    Field kernels =
        Class.forName("io.s3integrity.internal.lanes.VectorSupport")
            .getDeclaredField("fastKernels");
    kernels.setAccessible(true);
    // The warm-up publishes them once more as it ends.
    Await.until(
        () ->
            Thread.getAllStackTraces().keySet().stream()
                .noneMatch(thread -> thread.getName().equals("s3-integrity-md5-warm-up")));
    var real = (List<?>) kernels.get(null);
    var used = new AtomicBoolean();
    kernels.set(null, real.stream().map(kernel -> watched(kernel, used)).toList());
    try {
      work.run();
    } finally {
      kernels.set(null, real);
    }
    assertThat(used).as("a vector kernel has run").isTrue();
  }

  private static Object watched(Object kernel, AtomicBoolean used) {
    return Proxy.newProxyInstance(
        kernel.getClass().getClassLoader(),
        kernel.getClass().getInterfaces(),
        (proxy, method, arguments) -> {
          used.compareAndSet(false, method.getName().equals("compress"));
          method.setAccessible(true);
          return method.invoke(kernel, arguments);
        });
  }

  private static String option(String name) {
    return ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
        .getVMOption(name)
        .getValue();
  }
}
