package io.s3integrity.internal.lanes;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.hash.Hasher;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.SeededProperty;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;

class LowTrafficMd5Test {
  private static final int WIDTH = 4;
  private static final byte[] PERIOD = Bytes.random(WIDTH << 20, 1);

  private final AtomicInteger passes = new AtomicInteger();
  private final Md5Scheduler scheduler =
      new Md5Scheduler(
          WIDTH, () -> List.of(new PlainKernel(WIDTH, passes::incrementAndGet)), 16 << 20);

  private void hashOneAlone() {
    RunningMd5 lone = scheduler.newHasher();
    lone.update(ByteBuffer.wrap(PERIOD));
    assertThat(lone.digest()).isEqualTo(DigestUtils.md5(PERIOD));
  }

  @Test
  void aQuietSpellBeginsAfterAPeriodAloneAndEndsWithTheThirdStream() {
    assertThat(scheduler.newHasher()).isInstanceOf(Md5Stream.class);
    hashOneAlone();
    hashOneAlone();
    assertThat(scheduler.newHasher()).isInstanceOf(LowTrafficMd5.class);
    assertThat(scheduler.newHasher().digest()).isEqualTo(DigestUtils.md5(""));

    List<RunningMd5> burst = Stream.generate(scheduler::newHasher).limit(5).toList();
    for (int round = 0; round < 3; round++) {
      burst.forEach(each -> each.update(ByteBuffer.wrap(PERIOD, 0, 64 << 10)));
    }
    assertThat(passes).hasPositiveValue();
    assertThat(scheduler.newHasher()).isInstanceOf(Md5Stream.class);
  }

  @SeededProperty
  void aBurstInAQuietSpellGetsTheJdksDigests(
      @ForAll @IntRange(min = 1, max = 8) int streams, @ForAll long seed) {
    hashOneAlone();
    var random = new Random(seed);
    List<RunningMd5> ours = Stream.generate(scheduler::newHasher).limit(streams).toList();
    List<MessageDigest> jdks = Stream.generate(DigestUtils::getMd5Digest).limit(streams).toList();
    for (int step = 0; step < 40; step++) {
      int i = random.nextInt(streams);
      int length = random.nextInt(1 << random.nextInt(18));
      ours.get(i).update(ByteBuffer.wrap(PERIOD, step, length));
      jdks.get(i).update(PERIOD, step, length);
      if (random.nextInt(10) == 0) {
        assertThat(ours.get(i).digest()).isEqualTo(Hasher.of(jdks.get(i)).digest());
      }
    }
    for (int i = 0; i < streams; i++) {
      assertThat(ours.get(i).digest()).isEqualTo(jdks.get(i).digest());
    }
  }
}
