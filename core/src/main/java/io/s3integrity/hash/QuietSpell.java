package io.s3integrity.hash;

/**
 * Tells whether streams have been too few for lanes for a whole period of bytes. It counts every
 * stream, also one that cannot join the lanes. The scheduler's lock guards changes.
 */
final class QuietSpell {
  private final long periodBytes;
  private final int minStreams;
  private final Crowd present;
  private long quietBytes;
  private volatile boolean isOn;

  QuietSpell(long periodBytes, int minStreams) {
    this.periodBytes = periodBytes;
    this.minStreams = minStreams;
    this.present = new Crowd(periodBytes);
  }

  boolean isOn() {
    return isOn;
  }

  void count(Crowd.Member member, int bytes) {
    present.count(member, bytes);
    quietBytes = present.size() < minStreams ? quietBytes + bytes : 0;
    isOn = quietBytes >= periodBytes;
  }

  void remove(Crowd.Member member) {
    present.remove(member);
  }
}
