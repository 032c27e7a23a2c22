package io.s3integrity.internal.lanes;

import static io.s3integrity.internal.lanes.PagePool.PAGE_WORDS;

import java.util.List;

/**
 * Hashes the same number of words of some claimed backlogs, one in each lane of a kernel. It works
 * on a copy of their states, so a pass that fails has changed nothing.
 */
final class Md5Pass {
  /** 64 KiB. The other streams of a pass may have to wait for its end, so it is short. */
  static final int MAX_WORDS = 4 * PAGE_WORDS;

  private final Md5Kernel kernel;
  private final List<Md5Backlog> backlogs;
  private final Md5Rows rows;
  private final int width;
  private final int length;

  Md5Pass(Md5Kernel kernel, List<Md5Backlog> backlogs) {
    this.kernel = kernel;
    this.backlogs = backlogs;
    this.width = kernel.width();
    this.rows = new Md5Rows(width);
    int shortest = MAX_WORDS;
    for (int lane = 0; lane < backlogs.size(); lane++) {
      shortest = Math.min(shortest, backlogs.get(lane).length());
      for (int row = 0; row < 4; row++) {
        rows.state[row * width + lane] = backlogs.get(lane).state[row];
      }
    }
    this.length = shortest;
  }

  /** Runs without the lock, from one lane's page boundary to the next. */
  void run() {
    for (int done = 0, count; done < length; done += count) {
      count = length - done;
      for (int lane = 0; lane < width; lane++) {
        // A spare lane hashes the first one's words again, and its result is dropped.
        Md5Backlog backlog = backlogs.get(lane < backlogs.size() ? lane : 0);
        rows.pages[lane] = backlog.pageAt(backlog.head() + done);
        rows.offsets[lane] = Md5Backlog.offsetAt(backlog.head() + done);
        count = Math.min(count, PAGE_WORDS - rows.offsets[lane]);
      }
      kernel.compress(rows, count);
    }
  }

  /** Gives each backlog its new state, and drops the words that went into it. */
  void commit(PagePool pool) {
    for (int lane = 0; lane < backlogs.size(); lane++) {
      Md5Backlog backlog = backlogs.get(lane);
      for (int row = 0; row < 4; row++) {
        backlog.state[row] = rows.state[row * width + lane];
      }
      backlog.drop(length, pool);
    }
  }
}
