package io.s3integrity.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.Callable;

/** Waits for what another thread or process does. */
public final class Await {
  private Await() {}

  public static void until(Callable<Boolean> condition) throws Exception {
    for (int tries = 0; !condition.call(); tries++) {
      assertThat(tries).as("polls for the condition").isLessThan(6000);
      Thread.sleep(10);
    }
  }
}
