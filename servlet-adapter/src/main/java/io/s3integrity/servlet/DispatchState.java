package io.s3integrity.servlet;

import java.util.ArrayList;
import java.util.List;

/**
 * Whether a thread of the container is within the filter for a request, and what waits for that.
 */
final class DispatchState {
  private final List<Runnable> waiting = new ArrayList<>();
  private boolean underWay;

  /** Tells whether this begins a dispatch, and is no forward or include within one. */
  synchronized boolean enter() {
    boolean begins = !underWay;
    underWay = true;
    return begins;
  }

  synchronized void leave() {
    underWay = false;
  }

  synchronized boolean isUnderWay() {
    return underWay;
  }

  void runAfter(Runnable action) {
    synchronized (this) {
      if (underWay) {
        waiting.add(action);
        return;
      }
    }
    action.run();
  }

  void runWaiting() {
    List<Runnable> due;
    synchronized (this) {
      due = List.copyOf(waiting);
      waiting.clear();
    }
    due.forEach(Runnable::run);
  }
}
