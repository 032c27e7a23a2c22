package io.s3integrity.internal.files;

import io.s3integrity.hash.Md5Lanes;
import io.s3integrity.verify.Hashing;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;

/** One worker. It holds a slice for each of its lanes, and reads a block of each in a round. */
final class SliceHasher {
  static final int BLOCK = 64 * 1024;

  private final SliceQueue queue;
  private final LongConsumer progress;
  private final Md5Lanes lanes = Md5Lanes.create();
  private final Hashing hashing = Hashing.inLanes(lanes);
  private final ByteBuffer block = ByteBuffer.allocateDirect(BLOCK);

  SliceHasher(SliceQueue queue, LongConsumer progress) {
    this.queue = queue;
    this.progress = progress;
  }

  /** Works until the queue stops. */
  void run() throws IOException, InterruptedException {
    List<Slice> held = new ArrayList<>();
    List<Slice> endedBefore = List.of();
    while (queue.share(held, lanes.width(), held.isEmpty() && endedBefore.isEmpty())) {
      List<Slice> ended = readRound(held);
      // By now their last bytes have gone along with the others', so no pass runs for them alone.
      for (Slice slice : endedBefore) {
        slice.finish();
        queue.finished(slice);
      }
      endedBefore = ended;
    }
  }

  /** Removes and returns the slices that have ended. */
  private List<Slice> readRound(List<Slice> held) {
    List<Slice> ended = new ArrayList<>();
    for (Slice slice : held) {
      int count = slice.advance(block, hashing);
      if (count > 0) {
        progress.accept(count);
      } else {
        ended.add(slice);
      }
    }
    held.removeAll(ended);
    return ended;
  }
}
