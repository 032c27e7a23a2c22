package io.s3integrity.internal.lanes;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class KernelWarmUpTest {
  private final Md5Kernel wide = new PlainKernel(16);
  private final Md5Kernel narrow = new PlainKernel(8);
  private final List<List<Md5Kernel>> published = new ArrayList<>();
  private final AtomicInteger trials = new AtomicInteger();

  @Test
  void kernelsThatABusyCompilerReachesLateAreStillUsed() throws InterruptedException {
    KernelWarmUp.run(
        List.of(wide, narrow),
        (kernel, within) -> trials.incrementAndGet() > 3,
        Duration.ZERO,
        published::add);
    assertThat(published.stream().distinct())
        .containsExactly(List.of(), List.of(narrow), List.of(narrow, wide));
    assertThat(trials).hasValue(5);
  }

  @Test
  void aKernelThatIsFastAndWrongIsNeverUsed() {
    var idle =
        new Md5Kernel() {
          @Override
          public int width() {
            return 16;
          }

          @Override
          public void compress(Md5Rows rows, int count) {}
        };
    assertThat(KernelWarmUp.becomesFast(idle, Duration.ofSeconds(1))).isFalse();
  }

  @Test
  void kernelsThatStaySlowAreGivenUp() throws InterruptedException {
    KernelWarmUp.run(
        List.of(wide, narrow),
        (kernel, within) -> trials.incrementAndGet() < 0,
        Duration.ZERO,
        published::add);
    assertThat(published).containsOnly(List.of());
    assertThat(trials).hasValue(20);
  }
}
