package io.s3integrity.internal.files;

import io.s3integrity.Checksum;
import io.s3integrity.hash.Md5Lanes;
import io.s3integrity.verify.Expectations;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.function.LongFunction;
import java.util.stream.Stream;

/** Looks for the layouts behind composite values, for the files of one run. Thread-safe. */
public final class PartLayoutSearch {
  /** After so many parts, ClickHouse and htslib double the size. */
  private static final List<Integer> RUNS = List.of(500, 1112);

  private final int threads;
  private final List<Long> givenPartSizes;
  private final PartSizeGuesses.Limit limit;
  private final LongFunction<LongConsumer> progress;
  private volatile Optional<PartLayout> lastFound = Optional.empty();

  /** The function is given a number of bytes, and returns what is told as they are hashed. */
  public PartLayoutSearch(
      int threads,
      List<Long> givenPartSizes,
      PartSizeGuesses.Limit limit,
      LongFunction<LongConsumer> progress) {
    this.threads = threads;
    this.givenPartSizes = givenPartSizes;
    this.limit = limit;
    this.progress = progress;
  }

  public List<PartLayout> evenGuesses(long size, int count) {
    return (givenPartSizes.isEmpty() ? PartSizeGuesses.guesses(size, count, limit) : givenPartSizes)
        .stream().map(PartLayout::into).filter(layout -> layout.fits(size, count)).toList();
  }

  /** Files that lie together have most often been uploaded by one client. */
  public List<PartLayout> guesses(long size, int count) {
    List<Long> firstSizes = givenPartSizes.isEmpty() ? PartSizeGuesses.DEFAULTS : givenPartSizes;
    Stream<PartLayout> doubling =
        RUNS.stream()
            .filter(run -> run < count)
            .flatMap(run -> firstSizes.stream().map(first -> new PartLayout(first, run)));
    return Stream.of(lastFound.stream(), evenGuesses(size, count).stream(), doubling)
        .flatMap(layouts -> layouts)
        .filter(layout -> layout.fits(size, count))
        .toList();
  }

  public void remember(PartLayout found) {
    lastFound = Optional.of(found);
  }

  public LongConsumer progressOver(long bytes) {
    return progress.apply(bytes);
  }

  public Optional<PartLayout> among(List<PartLayout> layouts, Path file, Checksum composite)
      throws IOException {
    if (layouts.isEmpty()) {
      return Optional.empty();
    }
    try (FileChannel channel = FileChannel.open(file)) {
      var open = new OpenFile(channel, channel.size());
      int count = composite.partCount().orElseThrow();
      return among(
          layouts.stream().filter(layout -> layout.fits(open.size(), count)).toList(),
          file,
          open,
          composite);
    }
  }

  /**
   * Tries one layout first, since that is most often right, and then as many as keep lanes busy.
   */
  public Optional<PartLayout> among(
      List<PartLayout> layouts, Path file, OpenFile open, Checksum composite) throws IOException {
    int count = composite.partCount().orElseThrow();
    Expectations expectations =
        Expectations.builder().compute(composite.algorithm()).withoutMd5().build();
    LongConsumer counter = progressOver(open.size() * layouts.size());
    long atOnce = Math.max(1, (long) threads * Md5Lanes.create().width() / count);
    for (int from = 0, to; from < layouts.size(); from = to) {
      to = (int) Math.min(layouts.size(), from + (from == 0 ? 1 : atOnce));
      List<FileTask<Checksum>> tasks =
          layouts.subList(from, to).stream()
              .map(
                  layout ->
                      new ReadPlan.Fixed<>(
                          layout,
                          expectations,
                          parts -> layout.composite(parts, composite.algorithm(), count)))
              .map(plan -> new FileTask<>(file, Optional.of(open), plan))
              .toList();
      int found = new FileScheduler<Checksum>(threads, counter).results(tasks).indexOf(composite);
      if (found >= 0) {
        return Optional.of(layouts.get(from + found));
      }
    }
    return Optional.empty();
  }
}
