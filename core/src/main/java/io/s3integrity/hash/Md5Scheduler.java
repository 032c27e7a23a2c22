package io.s3integrity.hash;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.BooleanSupplier;

/** Decides which streams' pages are hashed together, and lends them the pages. */
final class Md5Scheduler {
  static final int PAGE = 16 * 1024;

  /** Netty reads up to 1 MiB from one connection before it turns to the next. */
  static final int MAX_BACKLOG_PAGES = 64;

  /** One pass of the lanes costs as much as two or three pages hashed alone. */
  private static final int MIN_STREAMS = 3;

  private final Md5Kernel kernel;
  private final BooleanSupplier kernelIsFast;
  private final int[][] states;
  private final byte[][] pages;
  private final int[] idleState = Md5Blocks.initialState();

  /** The streams that have a backlog. Between calls there are fewer of them than lanes. */
  private final List<Md5Stream> waiting = new ArrayList<>();

  private final Deque<byte[]> freePages = new ArrayDeque<>();

  Md5Scheduler(Md5Kernel kernel, BooleanSupplier kernelIsFast) {
    this.kernel = kernel;
    this.kernelIsFast = kernelIsFast;
    this.states = new int[kernel.width()][];
    this.pages = new byte[kernel.width()][];
  }

  int width() {
    return states.length;
  }

  byte[] borrowPage() {
    byte[] page = freePages.poll();
    return page == null ? new byte[PAGE] : page;
  }

  void returnPage(byte[] page) {
    freePages.push(page);
  }

  /** Lets go of the pages that a busy spell left behind. */
  void trimIfIdle() {
    while (waiting.isEmpty() && freePages.size() > width()) {
      freePages.removeLast();
    }
  }

  void submit(Md5Stream stream, byte[] page) {
    if (stream.backlog.isEmpty()) {
      waiting.add(stream);
    }
    stream.backlog.add(page);
    while (waiting.size() == width()) {
      advance(stream);
    }
    shrinkBacklog(stream, kernelIsFast.getAsBoolean() ? MAX_BACKLOG_PAGES : 0);
  }

  void shrinkBacklog(Md5Stream stream, int maxPages) {
    while (stream.backlog.size() > maxPages) {
      advance(stream);
    }
  }

  /** Hashes a page of this stream, and one of each other waiting stream if that pays. */
  private void advance(Md5Stream stream) {
    if (waiting.size() >= MIN_STREAMS) {
      advanceAll();
      return;
    }
    byte[] page = stream.backlog.remove();
    Md5Blocks.compress(stream.state, page, PAGE);
    freePages.push(page);
    if (stream.backlog.isEmpty()) {
      waiting.remove(stream);
    }
  }

  private void advanceAll() {
    for (int lane = 0; lane < width(); lane++) {
      boolean busy = lane < waiting.size();
      states[lane] = busy ? waiting.get(lane).state : idleState;
      pages[lane] = busy ? waiting.get(lane).backlog.remove() : pages[0];
    }
    kernel.compress(states, pages, PAGE);
    for (int lane = waiting.size() - 1; lane >= 0; lane--) {
      freePages.push(pages[lane]);
      if (waiting.get(lane).backlog.isEmpty()) {
        waiting.remove(lane);
      }
    }
  }
}
