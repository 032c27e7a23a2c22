package io.s3integrity.file;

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

/** Looks for the cuts behind composite values, for the files of one run. Thread-safe. */
final class CutSearch {
  /** After so many parts, ClickHouse and htslib double the size. */
  private static final List<Integer> RUNS = List.of(500, 1112);

  private final int threads;
  private final List<Long> givenPartSizes;
  private final PartSizes.Limit limit;
  private final LongFunction<LongConsumer> progress;
  private volatile Optional<Cut> lastFound = Optional.empty();

  /** The function is given a number of bytes, and returns what is told as they are hashed. */
  CutSearch(
      int threads,
      List<Long> givenPartSizes,
      PartSizes.Limit limit,
      LongFunction<LongConsumer> progress) {
    this.threads = threads;
    this.givenPartSizes = givenPartSizes;
    this.limit = limit;
    this.progress = progress;
  }

  List<Cut> evenGuesses(long size, int count) {
    return (givenPartSizes.isEmpty() ? PartSizes.guesses(size, count, limit) : givenPartSizes)
        .stream().map(Cut::into).filter(cut -> cut.fits(size, count)).toList();
  }

  /** Files that lie together have most often been uploaded by one client. */
  List<Cut> guesses(long size, int count) {
    List<Long> firstSizes = givenPartSizes.isEmpty() ? PartSizes.DEFAULTS : givenPartSizes;
    Stream<Cut> doubling =
        RUNS.stream()
            .filter(run -> run < count)
            .flatMap(run -> firstSizes.stream().map(first -> new Cut(first, run)));
    return Stream.of(lastFound.stream(), evenGuesses(size, count).stream(), doubling)
        .flatMap(cuts -> cuts)
        .filter(cut -> cut.fits(size, count))
        .toList();
  }

  void remember(Cut found) {
    lastFound = Optional.of(found);
  }

  LongConsumer progressOver(long bytes) {
    return progress.apply(bytes);
  }

  Optional<Cut> among(List<Cut> cuts, Path file, Checksum composite) throws IOException {
    if (cuts.isEmpty()) {
      return Optional.empty();
    }
    try (FileChannel channel = FileChannel.open(file)) {
      var open = new FileJob.OpenFile(channel, channel.size());
      int count = composite.partCount().orElseThrow();
      return among(
          cuts.stream().filter(cut -> cut.fits(open.size(), count)).toList(),
          file,
          open,
          composite);
    }
  }

  /** Tries one cut first, since that is most often right, and then as many as keep lanes busy. */
  Optional<Cut> among(List<Cut> cuts, Path file, FileJob.OpenFile open, Checksum composite)
      throws IOException {
    int count = composite.partCount().orElseThrow();
    Expectations expectations = FileJob.computing(composite.algorithm()).withoutMd5().build();
    LongConsumer counter = progressOver(open.size() * cuts.size());
    long atOnce = Math.max(1, (long) threads * Md5Lanes.create().width() / count);
    for (int from = 0, to; from < cuts.size(); from = to) {
      to = (int) Math.min(cuts.size(), from + (from == 0 ? 1 : atOnce));
      List<FileJob<Checksum>> jobs =
          cuts.subList(from, to).stream()
              .map(
                  cut ->
                      new Reading.Fixed<>(
                          cut,
                          expectations,
                          parts -> cut.composite(parts, composite.algorithm(), count)))
              .map(reading -> new FileJob<>(file, Optional.of(open), search -> reading))
              .toList();
      int found = new Batch<Checksum>(threads, counter, this).results(jobs).indexOf(composite);
      if (found >= 0) {
        return Optional.of(cuts.get(from + found));
      }
    }
    return Optional.empty();
  }
}
