package io.s3integrity.file;

import static java.util.Objects.requireNonNull;

import io.s3integrity.hash.Md5Lanes;
import io.s3integrity.internal.io.Failures;
import io.s3integrity.object.ByteRange;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.Hashing;
import io.s3integrity.verify.PayloadVerifier;
import io.s3integrity.verify.VerifiedPayload;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongConsumer;

/**
 * Hashes ranges of a file on several threads, each of which takes as many at once as it has lanes.
 */
final class SliceHasher {
  static final int BLOCK = 64 * 1024;

  private record Slice(int index, ByteRange range, PayloadVerifier verifier) {}

  private final FileChannel file;
  private final int threads;
  private final LongConsumer progress;

  SliceHasher(FileChannel file, int threads, LongConsumer progress) {
    this.file = file;
    this.threads = threads;
    this.progress = progress;
  }

  /** Returns how many ranges are hashed at once. */
  int capacity() {
    return threads * Md5Lanes.create().width();
  }

  List<VerifiedPayload> hash(List<ByteRange> ranges, Expectations expectations) throws IOException {
    var job = new Job(ranges, expectations);
    int workers = Math.min(threads, ranges.size());
    ExecutorService pool = Executors.newFixedThreadPool(workers);
    try {
      var done = new ExecutorCompletionService<Boolean>(pool);
      for (int i = 0; i < workers; i++) {
        var unused = done.submit(() -> job.work((int) PartSizes.count(ranges.size(), workers)));
      }
      for (int i = 0; i < workers; i++) {
        done.take().get();
      }
      return List.of(job.results);
    } catch (InterruptedException e) {
      throw Failures.interrupted();
    } catch (ExecutionException e) {
      throw Failures.rethrow(requireNonNull(e.getCause()));
    } finally {
      pool.shutdownNow();
    }
  }

  private final class Job {
    private final List<ByteRange> ranges;
    private final Expectations expectations;
    private final VerifiedPayload[] results;
    private final AtomicInteger next = new AtomicInteger();

    Job(List<ByteRange> ranges, Expectations expectations) {
      this.ranges = ranges;
      this.expectations = expectations;
      this.results = new VerifiedPayload[ranges.size()];
    }

    boolean work(int fairShare) throws IOException {
      Md5Lanes lanes = Md5Lanes.create();
      Hashing hashing = Hashing.inLanes(lanes);
      ByteBuffer block = ByteBuffer.allocateDirect(BLOCK);
      Queue<Slice> active = new ArrayDeque<>();
      while (true) {
        for (int index;
            active.size() < Math.min(lanes.width(), fairShare)
                && (index = next.getAndIncrement()) < ranges.size(); ) {
          active.add(
              new Slice(index, ranges.get(index), PayloadVerifier.of(expectations, hashing)));
        }
        Slice slice = active.poll();
        if (slice == null) {
          return true;
        }
        if (advance(slice, block)) {
          active.add(slice);
        } else {
          results[slice.index] = slice.verifier.finish();
        }
      }
    }

    /** Hashes a block, and tells whether the slice has more. */
    private boolean advance(Slice slice, ByteBuffer block) throws IOException {
      long position = slice.range.offset() + slice.verifier.byteCount();
      int count =
          file.read(
              block.clear().limit((int) Math.min(BLOCK, slice.range.end() - position)), position);
      if (count < 0) {
        throw new EOFException("The file became shorter while it was being read");
      }
      slice.verifier.update(block.flip());
      progress.accept(count);
      return position + count < slice.range.end();
    }
  }
}
