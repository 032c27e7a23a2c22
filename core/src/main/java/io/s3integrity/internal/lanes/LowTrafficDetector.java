package io.s3integrity.internal.lanes;

/**
 * Tells whether streams have been too few for lanes for a whole period of bytes. It counts every
 * stream, also one that cannot join the lanes. The scheduler's lock guards changes.
 */
final class LowTrafficDetector {
  private final long periodBytes;
  private final int minStreams;
  private final ActiveStreamCounter present;
  private long quietBytes;
  private volatile boolean isLow;

  LowTrafficDetector(long periodBytes, int minStreams) {
    this.periodBytes = periodBytes;
    this.minStreams = minStreams;
    this.present = new ActiveStreamCounter(periodBytes);
  }

  boolean isLow() {
    return isLow;
  }

  void count(ActiveStreamCounter.Member member, int bytes) {
    present.count(member, bytes);
    quietBytes = present.size() < minStreams ? quietBytes + bytes : 0;
    isLow = quietBytes >= periodBytes;
  }

  void remove(ActiveStreamCounter.Member member) {
    present.remove(member);
  }
}
