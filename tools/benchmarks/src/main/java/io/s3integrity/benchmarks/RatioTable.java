package io.s3integrity.benchmarks;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.openjdk.jmh.runner.RunnerException;

/**
 * Prints the table. Each side of a row runs right after the other, since a machine's speed drifts.
 */
public final class RatioTable {
  private record Round(Trial.Score ours, Trial.Score peer) {
    double ratio() {
      return ours.speed() / peer.speed();
    }
  }

  private RatioTable() {}

  /** Takes a pattern that selects rows, and a number of rounds. */
  public static void main(String[] args) throws RunnerException {
    Predicate<String> wanted = Pattern.compile(args.length > 0 ? args[0] : "").asPredicate();
    int rounds = args.length > 1 ? Integer.parseInt(args[1]) : 3;
    // JMH copies each JVM's warnings to standard output, where they would cut through the table.
    PrintStream table = System.out;
    System.setOut(System.err);
    table.printf(
        "JDK %s, %d processors%n%n", Runtime.version(), Runtime.getRuntime().availableProcessors());
    table.println(
        "| Work | Object | Against | Ours, GB/s | Theirs, GB/s | Ratio | Range | Ours, bytes allocated | Theirs |");
    table.println("|---|---|---|---|---|---|---|---|---|");
    for (Row row : Row.all()) {
      if (wanted.test(row.title())) {
        print(row, rounds, table);
      }
    }
  }

  private static void print(Row row, int count, PrintStream table) throws RunnerException {
    List<Round> rounds = new ArrayList<>();
    while (rounds.size() < count) {
      rounds.add(new Round(row.ours().run(), row.peer().run()));
    }
    rounds.sort(Comparator.comparingDouble(Round::ratio));
    Round median = rounds.get((count - 1) / 2);
    String unit = row.ours().hasPayload() ? "" : " million/s";
    table.printf(
        Locale.ROOT,
        "| %s | %.3g%s | %.3g%s | %.2f | %.2f-%.2f | %.0f | %.0f |%n",
        row.title(),
        median.ours().speed(),
        unit,
        median.peer().speed(),
        unit,
        median.ratio(),
        rounds.get(0).ratio(),
        rounds.get(count - 1).ratio(),
        median.ours().bytesAllocatedPerObject(),
        median.peer().bytesAllocatedPerObject());
  }
}
