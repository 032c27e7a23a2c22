package io.s3integrity.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.SeededProperty;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import net.jqwik.api.ForAll;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class RateLimitTest {
  private static final class FakeTicker implements RateLimit.Ticker {
    // Near the wrap-around, since nanoTime may start anywhere.
    private static final long START = Long.MAX_VALUE - 1000;
    private long now = START;

    @Override
    public long nanos() {
      return now;
    }

    @Override
    public void sleep(long nanos, CountDownLatch unlessDone) {
      now += nanos;
    }

    double seconds() {
      return (now - START) / 1e9;
    }
  }

  @SeededProperty
  void streamsThatShareALimitTakeTheirTotalOverTheRate(
      @ForAll @IntRange(max = 100_000) int length,
      @ForAll @LongRange(min = 1, max = 1L << 32) long rate)
      throws IOException {
    var ticker = new FakeTicker();
    var limit = new RateLimit(rate, ticker);
    var copy = new ByteArrayOutputStream();
    byte[] data = Bytes.random(length, rate);
    limit.limit(Bytes.stream(Bytes.splitAtRandom(data, rate))).transferTo(limit.limit(copy));
    assertThat(copy.toByteArray()).isEqualTo(data);
    assertThat(ticker.seconds()).isCloseTo(2.0 * length / rate, within(1e-6));
  }

  @Test
  void idlingEarnsOnlyATenthOfASecond() throws IOException {
    var ticker = new FakeTicker();
    var limit = new RateLimit(1000, ticker);
    ticker.now += TimeUnit.SECONDS.toNanos(60);
    limit.acquire(1100);
    assertThat(ticker.seconds()).isCloseTo(61, within(1e-6));
  }

  @Test
  void stoppingEndsPresentAndFutureWaits() {
    RateLimit limit = RateLimit.bytesPerSecond(1);
    var scrub = new FutureTask<>(limit.limit(Bytes.stream(new byte[9999]))::readAllBytes);
    new Thread(scrub).start();
    limit.stop();
    assertThatThrownBy(scrub::get).hasRootCauseMessage("The rate limit was stopped");
    assertThatThrownBy(() -> limit.acquire(Long.MAX_VALUE))
        .isInstanceOf(InterruptedIOException.class);
  }

  @Test
  void anInterruptEndsTheWaitAndStaysSet() {
    Thread.currentThread().interrupt();
    assertThatThrownBy(() -> RateLimit.bytesPerSecond(1).acquire(9999))
        .isInstanceOf(InterruptedIOException.class);
    assertThat(Thread.interrupted()).isTrue();
  }
}
