package io.s3integrity.internal.lanes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.s3integrity.hash.Md5Lanes;
import io.s3integrity.testing.LaneUse;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A JVM has one size of vector, so each of these starts its own. */
@Tag("slow")
@Timeout(300)
class VectorSizesTest {
  enum Task {
    CHECK_KERNELS,
    USE_LANES,
    TELL_STATUS
  }

  public static void main(String[] args) throws Exception {
    System.out.print(
        switch (Task.valueOf(args[0])) {
          case CHECK_KERNELS -> checkKernels();
          case USE_LANES -> {
            LaneUse.assertUsedBy(
                () -> Traffic.onOneThread(Md5Lanes.create()::newHasher, new Random(1), 20));
            yield Md5Lanes.create().width();
          }
          case TELL_STATUS -> Md5Lanes.status();
        });
  }

  @ParameterizedTest
  @CsvSource({"128, '[8, 4]'", "256, '[16, 8]'", "512, '[32, 16]'"})
  void eachKernelGivesTheJdksDigestsAlsoWhereItsSizeIsEmulated(int bits, String widths)
      throws Exception {
    assertThat(outputOf(Task.CHECK_KERNELS, "-Ds3integrity.test.vectorBits=" + bits))
        .isEqualTo(widths);
  }

  @Test
  void vectorsOf128BitsAsOnArmMakeEightLanes() throws Exception {
    assumeTrue(LaneUse.hasAvx2());
    assertThat(outputOf(Task.USE_LANES, "-XX:MaxVectorSize=16")).isEqualTo("8");
  }

  @Test
  void anX86WithoutAvx2SpendsNoTimeOnAWarmUp() throws Exception {
    assumeTrue(LaneUse.hasAvx2());
    assertThat(outputOf(Task.TELL_STATUS, "-XX:UseAVX=1")).isEqualTo("NOT_FASTER");
  }

  /** Returns the widths of the kernels that ran with a stream in every lane. */
  private static List<Integer> checkKernels() throws ReflectiveOperationException {
    List<Integer> widths = new ArrayList<>();
    for (Md5Kernel kernel : VectorSupport.loadKernels()) {
      var scheduler = new Md5Scheduler(kernel.width(), () -> List.of(kernel), 16 << 20);
      Traffic.inStep(Traffic.streamsOf(scheduler), kernel.width() + 2);
      assertThat(scheduler.heldBytes()).as("bytes that waited for the kernel").isPositive();
      widths.add(kernel.width());
    }
    return widths;
  }

  private static String outputOf(Task task, String flag) throws Exception {
    Process jvm =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--add-modules=jdk.incubator.vector",
                flag,
                "-cp",
                System.getProperty("java.class.path"),
                VectorSizesTest.class.getName(),
                task.name())
            .start();
    try {
      String errors = new String(jvm.getErrorStream().readAllBytes(), UTF_8);
      assertThat(jvm.waitFor()).as(errors).isZero();
      return new String(jvm.getInputStream().readAllBytes(), UTF_8);
    } finally {
      jvm.destroyForcibly();
    }
  }
}
