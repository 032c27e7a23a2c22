package io.s3integrity.hash;

import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.LinkedBlockingDeque;

/**
 * Shortens a long input, by XOR alone, to 7 KiB that have the same CRC-64/NVME.
 *
 * <p>The CRC's polynomial divides Q = x^116 + Σ x^(116−d), for the fifteen d in {@link #fold}, and
 * so also divides Q(x^512). A 64-byte row can therefore be dropped once it has been XORed into the
 * rows that lie those distances ahead. The idea is that of Russell's Chorba CRC.
 *
 * <p>Rows are 64 bytes because JDK 17 vectorizes a loop over one array only if all its offsets are
 * multiples of the vector size.
 */
final class Crc64Window {
  private static final int ROW = 8;
  private static final int DEGREE = 116;
  private static final int HISTORY = DEGREE * ROW;

  /** Each fold starts and ends with some scalar steps, so folds are long. */
  private static final int BLOCK = 4096;

  /** The one that was used last is on top, since it is the likeliest to be in cache. */
  private static final Deque<Crc64Window> SPARE =
      new LinkedBlockingDeque<>(4 * Runtime.getRuntime().availableProcessors());

  /** The last folded words, then the words that wait to be folded. */
  private final long[] words = new long[HISTORY + BLOCK];

  private int waiting;
  private long carriedRegister;

  private Crc64Window() {}

  /** Returns an empty window. One that is never given back is only garbage. */
  static Crc64Window borrow(long register) {
    Crc64Window window = Objects.requireNonNullElseGet(SPARE.pollFirst(), Crc64Window::new);
    Arrays.fill(window.words, 0, HISTORY, 0);
    window.waiting = 0;
    window.carriedRegister = register;
    return window;
  }

  void giveBack() {
    var unused = SPARE.offerFirst(this);
  }

  void add(long word) {
    if (waiting == BLOCK) {
      foldFirst(BLOCK);
    }
    words[HISTORY + waiting++] = word;
  }

  void add(LongBuffer input) {
    while (input.hasRemaining()) {
      if (waiting == BLOCK) {
        foldFirst(BLOCK);
      }
      int count = Math.min(input.remaining(), BLOCK - waiting);
      input.get(words, HISTORY + waiting, count);
      waiting += count;
    }
  }

  /** Returns the CRC register after all the words. The window takes no more after that. */
  long finish() {
    if (waiting == 0) {
      return carriedRegister;
    }
    // The last rows are not dropped, so they take from the rows before, and not from each other.
    if (waiting >= HISTORY) {
      int lastRows = waiting;
      foldFirst(waiting - HISTORY);
      System.arraycopy(words, lastRows, words, 2 * HISTORY, HISTORY);
      Arrays.fill(words, HISTORY, 2 * HISTORY, 0);
    } else {
      // Some have been folded already. Giving the same again takes it back out.
      foldFirst(waiting);
      System.arraycopy(words, 0, words, HISTORY, HISTORY);
      System.arraycopy(words, 0, words, 2 * HISTORY, HISTORY);
      Arrays.fill(words, 0, HISTORY, 0);
    }
    giveToLastRows(words);
    return Crc64Tables.update(0, words, HISTORY);
  }

  /** Folds so many of the waiting words, and empties the window. */
  private void foldFirst(int count) {
    words[HISTORY] ^= carriedRegister;
    carriedRegister = 0;
    fold(words, count);
    System.arraycopy(words, count, words, 0, HISTORY);
    waiting = 0;
  }

  private static void fold(long[] y, int count) {
    // The count never exceeds BLOCK, but C2 vectorizes the loop only when it knows a bound.
    for (int i = 0; i < Math.min(count, BLOCK); i++) {
      y[i + HISTORY] ^=
          y[i + (DEGREE - 15) * ROW]
              ^ y[i + (DEGREE - 18) * ROW]
              ^ y[i + (DEGREE - 45) * ROW]
              ^ y[i + (DEGREE - 54) * ROW]
              ^ y[i + (DEGREE - 58) * ROW]
              ^ y[i + (DEGREE - 62) * ROW]
              ^ y[i + (DEGREE - 63) * ROW]
              ^ y[i + (DEGREE - 69) * ROW]
              ^ y[i + (DEGREE - 75) * ROW]
              ^ y[i + (DEGREE - 77) * ROW]
              ^ y[i + (DEGREE - 81) * ROW]
              ^ y[i + (DEGREE - 104) * ROW]
              ^ y[i + (DEGREE - 110) * ROW]
              ^ y[i + (DEGREE - 113) * ROW]
              ^ y[i];
    }
  }

  /** Adds what two runs of rows give to the last rows, which follow them. The sum comes first. */
  private static void giveToLastRows(long[] y) {
    for (int i = 0; i < HISTORY; i++) {
      y[i] ^=
          y[i + 2 * HISTORY]
              ^ y[i + (DEGREE - 15) * ROW]
              ^ y[i + (DEGREE - 18) * ROW]
              ^ y[i + (DEGREE - 45) * ROW]
              ^ y[i + (DEGREE - 54) * ROW]
              ^ y[i + (DEGREE - 58) * ROW]
              ^ y[i + (DEGREE - 62) * ROW]
              ^ y[i + (DEGREE - 63) * ROW]
              ^ y[i + (DEGREE - 69) * ROW]
              ^ y[i + (DEGREE - 75) * ROW]
              ^ y[i + (DEGREE - 77) * ROW]
              ^ y[i + (DEGREE - 81) * ROW]
              ^ y[i + (DEGREE - 104) * ROW]
              ^ y[i + (DEGREE - 110) * ROW]
              ^ y[i + (DEGREE - 113) * ROW];
    }
  }
}
