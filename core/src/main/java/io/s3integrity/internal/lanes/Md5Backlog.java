package io.s3integrity.internal.lanes;

import static io.s3integrity.internal.lanes.PagePool.PAGE_WORDS;
import static java.util.Objects.requireNonNull;

import java.nio.LongBuffer;
import java.util.concurrent.locks.Condition;

/**
 * A stream's MD5 state, and the whole blocks that have yet to go into it, in a ring of pages.
 * Positions and lengths count words.
 *
 * <p>The scheduler's lock guards it, with two exceptions that touch different words: the stream's
 * thread fills the room that it has reserved, and a pass reads the words that it has claimed.
 */
final class Md5Backlog {
  /** 1 MiB, which is what Netty reads from one connection before it turns to the next. */
  static final int MAX_WORDS = 64 * PAGE_WORDS;

  final int[] state;

  /** Where it is counted among the streams in lanes, and among all streams. */
  final ActiveStreamCounter.Member member = new ActiveStreamCounter.Member();

  final ActiveStreamCounter.Member presence = new ActiveStreamCounter.Member();

  /** Signalled when a pass lets go of this backlog. */
  final Condition released;

  boolean isClaimed;

  /** One more than the most words need, since they can begin in the middle of a page. */
  private final long[][] pages = new long[MAX_WORDS / PAGE_WORDS + 1][];

  private long head;
  private long tail;
  private long firstPage;
  private long endPage;
  private boolean isBeingFilled;

  Md5Backlog(int[] state, Condition released) {
    this.state = state;
    this.released = released;
  }

  int length() {
    return (int) (tail - head);
  }

  long head() {
    return head;
  }

  long[] pageAt(long position) {
    return requireNonNull(pages[slot(position / PAGE_WORDS)]);
  }

  static int offsetAt(long position) {
    return (int) (position % PAGE_WORDS);
  }

  int pagesNeededFor(int count) {
    return (int) ((tail + count + PAGE_WORDS - 1) / PAGE_WORDS - endPage);
  }

  boolean isBeingFilled() {
    return isBeingFilled;
  }

  void reserve(int count, PagePool pool) {
    isBeingFilled = true;
    for (int i = pagesNeededFor(count); i > 0; i--) {
      pages[slot(endPage)] = pool.borrow();
      endPage++;
    }
  }

  /** Copies words into the reserved room. It runs without the lock. */
  void fill(LongBuffer words, int count) {
    for (long at = tail; at < tail + count; ) {
      int length = (int) Math.min(tail + count - at, PAGE_WORDS - offsetAt(at));
      words.get(pageAt(at), offsetAt(at), length);
      at += length;
    }
  }

  /** Ends a reservation, of which so many words were filled. */
  void commit(int count, PagePool pool) {
    tail += count;
    isBeingFilled = false;
    returnSparePages(pool);
  }

  /** Drops words that have gone into the state. */
  void drop(int count, PagePool pool) {
    head += count;
    returnSparePages(pool);
  }

  private void returnSparePages(PagePool pool) {
    boolean isEmpty = head == tail && !isBeingFilled;
    for (; firstPage < (isEmpty ? endPage : head / PAGE_WORDS); firstPage++) {
      pool.takeBack(pageAt(firstPage * PAGE_WORDS));
      pages[slot(firstPage)] = null;
    }
    if (isEmpty) {
      head = endPage * PAGE_WORDS;
      tail = head;
    }
  }

  private int slot(long page) {
    return (int) (page % pages.length);
  }
}
