package io.s3integrity.testkit.internal.wire;

import java.io.IOException;
import java.net.Socket;
import java.time.Duration;

/**
 * How the body of a request is written.
 *
 * @param pause comes before each block, and gives a refusal the time to arrive
 * @param heldBack how many of its last bytes wait for the gate
 */
record BodyPace(Duration pause, int heldBack, Gate gate) {
  static final BodyPace AT_ONCE = pausing(Duration.ZERO);

  interface Gate {
    /** Waits, and tells whether the rest is to be written. */
    boolean opens(Socket connection) throws IOException, InterruptedException;
  }

  static BodyPace pausing(Duration pause) {
    return new BodyPace(pause, 0, connection -> true);
  }

  static BodyPace holdingBack(int bytes, Gate gate) {
    return new BodyPace(Duration.ZERO, bytes, gate);
  }
}
