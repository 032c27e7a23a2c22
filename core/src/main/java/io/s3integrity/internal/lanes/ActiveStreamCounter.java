package io.s3integrity.internal.lanes;

/**
 * Counts the streams that have brought bytes lately: in this period or the one before. A period is
 * a number of bytes, so a stream that stalls or is abandoned drops out with no clock and no call.
 * The scheduler's lock guards it.
 */
final class ActiveStreamCounter {
  /** Where one stream was last counted. */
  static final class Member {
    private long period = Long.MIN_VALUE;
  }

  private final long periodBytes;
  private long period;
  private long bytes;
  private int inThisPeriod;
  private int inLastPeriod;

  ActiveStreamCounter(long periodBytes) {
    this.periodBytes = periodBytes;
  }

  int size() {
    return inThisPeriod + inLastPeriod;
  }

  void count(Member member, int moreBytes) {
    remove(member);
    bytes += moreBytes;
    if (bytes >= periodBytes) {
      bytes = 0;
      period++;
      inLastPeriod = inThisPeriod;
      inThisPeriod = 0;
    }
    member.period = period;
    inThisPeriod++;
  }

  void remove(Member member) {
    if (member.period == period) {
      inThisPeriod--;
    } else if (member.period == period - 1) {
      inLastPeriod--;
    }
    member.period = Long.MIN_VALUE;
  }
}
