package io.s3integrity.internal.lanes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.s3integrity.hash.Md5Lanes;
import io.s3integrity.testing.Await;
import io.s3integrity.testing.SeededProperty;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ThreadFactory;
import net.jqwik.api.ForAll;
import net.jqwik.api.Tag;
import org.junit.jupiter.api.Test;

/** Runs twice in the build: without the vector module, and with it. */
@Tag("lanes")
@org.junit.jupiter.api.Tag("lanes")
class Md5LanesTest {
  private static final boolean HAS_MODULE =
      ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent();

  @Test
  void statusSaysWhetherTheModuleIsThere() {
    assertThat(Md5Lanes.status() == Md5Lanes.Status.NO_VECTOR_MODULE).isEqualTo(!HAS_MODULE);
  }

  @Test
  void thereIsOneSetOfSharedLanes() {
    assertThat(Md5Lanes.shared()).isSameAs(Md5Lanes.shared()).isNotSameAs(Md5Lanes.create());
  }

  @SeededProperty
  void streamsThatJoinAndLeaveInAnyOrderGetTheJdksDigests(@ForAll long seed) throws Exception {
    Traffic.onOneThread(warm(Md5Lanes.create())::newHasher, new Random(seed));
  }

  @SeededProperty
  void threadsThatJoinLeaveAndAreInterruptedGetTheJdksDigests(@ForAll long seed) throws Exception {
    Traffic.onThreads(warm(Md5Lanes.shared())::newHasher, new Random(seed), Thread::new);
  }

  @Test
  void virtualThreadsGetTheJdksDigests() throws Exception {
    assumeTrue(Runtime.version().feature() >= 21);
    Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
    var factory =
        (ThreadFactory)
            Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
    for (int seed = 0; seed < 20; seed++) {
      Traffic.onThreads(warm(Md5Lanes.shared())::newHasher, new Random(seed), factory);
    }
  }

  @Test
  void eachVectorKernelIsRightEvenWhereItIsNotFaster() throws ReflectiveOperationException {
    assumeTrue(HAS_MODULE);
    for (Md5Kernel kernel : VectorSupport.loadKernels()) {
      var scheduler = new Md5Scheduler(kernel.width(), () -> List.of(kernel), 16 << 20);
      Traffic.onOneThread(Traffic.streamsOf(scheduler), new Random(1), 2 * kernel.width());
    }
  }

  private static Md5Lanes warm(Md5Lanes lanes) throws Exception {
    Await.until(() -> Md5Lanes.status() != Md5Lanes.Status.WARMING_UP);
    return lanes;
  }
}
