package io.s3integrity.hash;

import java.util.ArrayDeque;
import java.util.Deque;

/** Lends backlogs their pages, up to a total. The scheduler's lock guards it. */
final class PagePool {
  static final int PAGE_BYTES = 16 * 1024;
  static final int PAGE_WORDS = PAGE_BYTES / Integer.BYTES;

  private static final int KEPT_WHEN_IDLE = 16;

  private final Deque<int[]> free = new ArrayDeque<>();
  private final int maxPages;
  private int lent;

  PagePool(int maxBytes) {
    this.maxPages = maxBytes / PAGE_BYTES;
  }

  boolean canLend(int pages) {
    return lent + pages <= maxPages;
  }

  int[] borrow() {
    int[] page = free.isEmpty() ? new int[PAGE_WORDS] : free.pop();
    lent++;
    return page;
  }

  void takeBack(int[] page) {
    lent--;
    free.push(page);
  }

  /** Lets go of the pages that a busy spell left behind. */
  void trim() {
    while (free.size() > KEPT_WHEN_IDLE) {
      free.removeLast();
    }
  }

  int heldBytes() {
    return (lent + free.size()) * PAGE_BYTES;
  }
}
