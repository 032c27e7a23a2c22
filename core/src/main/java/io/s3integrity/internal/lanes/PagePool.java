package io.s3integrity.internal.lanes;

import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;

/** Lends backlogs their pages, up to a total. The scheduler's lock guards it. */
final class PagePool {
  static final int PAGE_BYTES = 16 * 1024;
  static final int PAGE_WORDS = PAGE_BYTES / Long.BYTES;

  private static final int KEPT_WHEN_IDLE = 16;

  private final Deque<long[]> free = new ArrayDeque<>();
  private final int maxPages;
  private int lent;

  /** Trimmed pages, which serve again if the next busy spell comes before the collector does. */
  private WeakReference<Deque<long[]>> surplus = new WeakReference<>(new ArrayDeque<>());

  PagePool(int maxBytes) {
    this.maxPages = maxBytes / PAGE_BYTES;
  }

  boolean canLend(int pages) {
    return lent + pages <= maxPages;
  }

  long[] borrow() {
    Deque<long[]> source = free.isEmpty() ? surplus.get() : free;
    long[] page = source == null || source.isEmpty() ? new long[PAGE_WORDS] : source.pop();
    lent++;
    return page;
  }

  void takeBack(long[] page) {
    lent--;
    free.push(page);
  }

  /** Lets go of the pages that a busy spell left behind. */
  void trim() {
    if (free.size() > KEPT_WHEN_IDLE) {
      Deque<long[]> trimmed = Objects.requireNonNullElseGet(surplus.get(), ArrayDeque::new);
      while (free.size() > KEPT_WHEN_IDLE) {
        trimmed.push(free.removeLast());
      }
      surplus = new WeakReference<>(trimmed);
    }
  }

  int heldBytes() {
    return (lent + free.size()) * PAGE_BYTES;
  }
}
