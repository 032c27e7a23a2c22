package io.s3integrity.internal.lanes;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.hash.Hasher;
import io.s3integrity.testing.Bytes;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;

/** Random streams, whose every digest is compared with the JDK's. */
final class Traffic {
  private static final byte[] DATA = Bytes.random(1 << 18, 1);
  private static final ByteBuffer DIRECT = ByteBuffer.allocateDirect(DATA.length).put(DATA).flip();

  private record Twin(Hasher ours, MessageDigest jdk) {
    void check() {
      assertThat(ours.digest()).isEqualTo(Hasher.of(jdk).digest());
    }
  }

  private Traffic() {}

  /** Gives streams that always use the scheduler, however low the traffic is. */
  static Supplier<Hasher> streamsOf(Md5Scheduler scheduler) {
    return () ->
        new Hasher() {
          private final Md5Stream stream = new Md5Stream(scheduler);

          @Override
          public void update(ByteBuffer bytes) {
            stream.update(bytes);
          }

          @Override
          public byte[] digest() {
            return stream.digest();
          }
        };
  }

  /** Streams start, grow, are asked for a digest, end and are abandoned at random. */
  static void onOneThread(Supplier<Hasher> hashers, Random random) {
    onOneThread(hashers, random, 1 + random.nextInt(50));
  }

  static void onOneThread(Supplier<Hasher> hashers, Random random, int streams) {
    run(hashers, random, streams, 300);
  }

  /** Streams with different bytes take turns, so that each lane of a pass has one of its own. */
  static void inStep(Supplier<Hasher> hashers, int count) {
    List<Twin> twins =
        Stream.generate(() -> new Twin(hashers.get(), DigestUtils.getMd5Digest()))
            .limit(count)
            .toList();
    for (int from = 0; from < 3 * count; from++) {
      Twin twin = twins.get(from % count);
      twin.ours.update(ByteBuffer.wrap(DATA, from, 20_000 + from));
      twin.jdk.update(DATA, from, 20_000 + from);
    }
    twins.forEach(Twin::check);
  }

  /** Random streams on threads that start late, end early and are interrupted. */
  static void onThreads(Supplier<Hasher> hashers, Random random, ThreadFactory factory)
      throws Exception {
    List<FutureTask<?>> tasks = new ArrayList<>();
    List<Thread> threads = new ArrayList<>();
    for (int left = 2 + random.nextInt(24); left > 0; left--) {
      var own = new Random(random.nextLong());
      var task =
          new FutureTask<>(() -> run(hashers, own, 1 + own.nextInt(4), own.nextInt(50)), true);
      tasks.add(task);
      threads.add(factory.newThread(task));
      threads.get(threads.size() - 1).start();
      threads.get(random.nextInt(threads.size())).interrupt();
    }
    for (FutureTask<?> task : tasks) {
      threads.get(random.nextInt(threads.size())).interrupt();
      task.get(1, TimeUnit.MINUTES);
    }
  }

  private static void run(Supplier<Hasher> hashers, Random random, int streams, int steps) {
    List<Twin> live = new ArrayList<>();
    for (int step = 0; step < steps; step++) {
      if (live.size() < streams) {
        live.add(new Twin(hashers.get(), DigestUtils.getMd5Digest()));
      }
      Twin twin = live.get(random.nextInt(live.size()));
      int from = random.nextInt(1 << 16);
      int length = random.nextInt(random.nextBoolean() ? 80_000 : 200);
      ByteBuffer piece =
          random.nextBoolean() ? ByteBuffer.wrap(DATA, from, length) : DIRECT.slice(from, length);
      twin.ours.update(piece);
      assertThat(piece.hasRemaining()).isFalse();
      twin.jdk.update(DATA, from, length);
      switch (random.nextInt(40)) {
        case 0 -> live.remove(twin);
        case 1 -> twin.check();
        case 2 -> {
          twin.check();
          live.remove(twin);
        }
        default -> {}
      }
    }
    live.forEach(Twin::check);
  }
}
