package io.s3integrity.internal.lanes;

import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.ConcurrentModificationException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;

/**
 * Decides which streams' backlogs are hashed together. Thread-safe.
 *
 * <p>It has no thread of its own. A caller claims some backlogs under the lock, hashes them in a
 * pass without it, and releases them, so passes run side by side. The only thing that a caller ever
 * waits for is the end of a running pass that has claimed its backlog. It uses no monitor, which
 * would pin a virtual thread.
 */
public final class Md5Scheduler {
  /** One pass of the lanes costs as much as two or three streams hashed alone. */
  private static final int MIN_STREAMS = 3;

  /** A shorter backlog starts no pass, since setting one up would cost more than it hashes. */
  private static final int MIN_PASS_WORDS = 1024 / Long.BYTES;

  private final int width;
  private final Supplier<List<Md5Kernel>> kernels;
  private final ReentrantLock lock = new ReentrantLock();
  private final PagePool pool;
  private final ActiveStreamCounter active;
  private final LowTrafficDetector lowTraffic;

  /** The backlogs that have words and are not claimed, oldest first. */
  private final Set<Md5Backlog> waiting = new LinkedHashSet<>();

  /**
   * Creates a scheduler.
   *
   * @param width that of the widest kernel that there will be
   * @param kernels gives those that are fast by now, narrowest first
   */
  Md5Scheduler(int width, Supplier<List<Md5Kernel>> kernels, int maxBytes) {
    this.width = width;
    this.kernels = kernels;
    this.pool = new PagePool(maxBytes);
    // Long enough for every lane's stream to have its turn, if each turn fills a backlog.
    long period = (long) width * Md5Backlog.MAX_WORDS * Long.BYTES;
    this.active = new ActiveStreamCounter(period);
    this.lowTraffic = new LowTrafficDetector(period, MIN_STREAMS);
  }

  public int width() {
    return width;
  }

  public RunningMd5 newHasher() {
    return lowTraffic.isLow() ? new LowTrafficMd5(this) : new Md5Stream(this);
  }

  /** Counts bytes that are hashed outside the lanes, and tells whether traffic is still low. */
  boolean countOutsider(ActiveStreamCounter.Member presence, int bytes) {
    lock.lock();
    try {
      lowTraffic.count(presence, bytes);
      return lowTraffic.isLow();
    } finally {
      lock.unlock();
    }
  }

  void removeOutsider(ActiveStreamCounter.Member presence) {
    lock.lock();
    try {
      lowTraffic.remove(presence);
    } finally {
      lock.unlock();
    }
  }

  Md5Backlog newBacklog(int[] state) {
    return new Md5Backlog(state, lock.newCondition());
  }

  /**
   * Takes {@code count} words, at most a pass's, into the backlog. If it returns false it has taken
   * none and the backlog is empty, so the caller hashes them into the state itself.
   */
  boolean offer(Md5Backlog own, LongBuffer words, int count) {
    lock.lock();
    try {
      active.count(own.member, count * Long.BYTES);
      lowTraffic.count(own.presence, count * Long.BYTES);
      if (active.size() < MIN_STREAMS || kernels.get().isEmpty() || !makeRoom(own, count)) {
        shrink(own, 0);
        return false;
      }
      append(own, words, count);
      while (!own.isClaimed && own.length() >= MIN_PASS_WORDS && lanesAreFull()) {
        runPass(own);
      }
      return true;
    } finally {
      lock.unlock();
    }
  }

  /** Brings the state up to date. The stream counts as gone until it offers more. */
  void drain(Md5Backlog own) {
    lock.lock();
    try {
      shrink(own, 0);
      active.remove(own.member);
      lowTraffic.remove(own.presence);
      if (active.size() < MIN_STREAMS) {
        pool.trim();
      }
    } finally {
      lock.unlock();
    }
  }

  int heldBytes() {
    lock.lock();
    try {
      return pool.heldBytes();
    } finally {
      lock.unlock();
    }
  }

  /** Tells whether every lane has a stream, or every stream a lane. */
  private boolean lanesAreFull() {
    return waiting.size() >= Math.min(width, active.size());
  }

  /** Fails if other threads' passes hold the pages, or take them as fast as they become free. */
  private boolean makeRoom(Md5Backlog own, int count) {
    shrink(own, Md5Backlog.MAX_WORDS - count);
    // The oldest go first, which is how the pages of abandoned streams come back.
    for (int passes = 0; !pool.canLend(own.pagesNeededFor(count)); passes++) {
      if (waiting.isEmpty() || passes == width) {
        return false;
      }
      runPass(waiting.iterator().next());
    }
    return true;
  }

  private void append(Md5Backlog own, LongBuffer words, int count) {
    if (own.isBeingFilled()) {
      // Going on could write into a page that has been lent to another stream meanwhile.
      throw new ConcurrentModificationException("Two threads are updating one hasher");
    }
    int filled = 0;
    try {
      own.reserve(count, pool);
      withoutLock(() -> own.fill(words, count));
      filled = count;
    } finally {
      own.commit(filled, pool);
      listIfWaiting(own);
    }
  }

  private void shrink(Md5Backlog own, int maxWords) {
    while (own.length() > maxWords) {
      if (own.isClaimed) {
        own.released.awaitUninterruptibly();
      } else {
        runPass(own);
      }
    }
  }

  /** Hashes some of a waiting backlog, and as much of the oldest others if that pays. */
  private void runPass(Md5Backlog first) {
    Md5Kernel kernel = kernelFor(waiting.size());
    List<Md5Backlog> claimed = new ArrayList<>(kernel.width());
    claimed.add(first);
    for (var others = waiting.iterator(); others.hasNext() && claimed.size() < kernel.width(); ) {
      Md5Backlog other = others.next();
      if (!other.equals(first)) {
        claimed.add(other);
      }
    }
    var pass = new Md5Pass(kernel, claimed);
    try {
      claimed.forEach(this::claim);
      withoutLock(pass::run);
      pass.commit(pool);
    } finally {
      claimed.forEach(this::release);
    }
  }

  /** Returns the narrowest kernel with a lane for each stream, or else the widest. */
  private Md5Kernel kernelFor(int streams) {
    Md5Kernel chosen = Md5Kernel.ALONE;
    for (Md5Kernel wider : kernels.get()) {
      if (streams >= MIN_STREAMS && streams > chosen.width()) {
        chosen = wider;
      }
    }
    return chosen;
  }

  private void claim(Md5Backlog backlog) {
    backlog.isClaimed = true;
    waiting.remove(backlog);
  }

  private void release(Md5Backlog backlog) {
    backlog.isClaimed = false;
    backlog.released.signalAll();
    listIfWaiting(backlog);
  }

  private void listIfWaiting(Md5Backlog backlog) {
    if (!backlog.isClaimed && backlog.length() > 0) {
      waiting.add(backlog);
    }
  }

  @SuppressWarnings("LockNotBeforeTry") // It takes back the lock that its caller holds.
  private void withoutLock(Runnable work) {
    lock.unlock();
    try {
      work.run();
    } finally {
      lock.lock();
    }
  }
}
