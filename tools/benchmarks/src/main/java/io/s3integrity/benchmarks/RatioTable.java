package io.s3integrity.benchmarks;

import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * Prints the table. Each side of a row runs right after the other, since a machine's speed drifts.
 */
public final class RatioTable {
  private record Round(Trial.Score ours, Trial.Score peer) {
    double ratio() {
      return ours.speed() / peer.speed();
    }
  }

  private static final Path CHART = Path.of("docs/performance.svg");

  private RatioTable() {}

  /** Takes a pattern that selects rows or {@code --chart}, and a number of rounds. */
  public static void main(String[] args) throws Exception {
    String selection = args.length > 0 ? args[0] : "";
    int rounds = args.length > 1 ? Integer.parseInt(args[1]) : 3;
    String machine =
        "JDK "
            + Runtime.version()
            + ", "
            + Runtime.getRuntime().availableProcessors()
            + " processors";
    // JMH copies each JVM's warnings to standard output, where they would cut through the table.
    PrintStream table = System.out;
    System.setOut(System.err);
    table.printf("%s%n%n", machine);
    table.println(
        "| Work | Object | Against | Ours | Theirs | Ratio | Range | Ours, bytes allocated | Theirs |");
    table.println("|---|---|---|---|---|---|---|---|---|");
    if (selection.equals("--chart")) {
      List<RatioChart.Bar> bars = new ArrayList<>();
      for (Headline headline : Headline.all()) {
        bars.add(new RatioChart.Bar(headline, measure(headline.row(), rounds, table)));
      }
      Files.writeString(CHART, RatioChart.draw(bars, machine, rounds));
      System.err.println("wrote " + CHART);
    } else {
      Predicate<String> wanted = Pattern.compile(selection).asPredicate();
      for (Row row : Row.all()) {
        if (wanted.test(row.title())) {
          measure(row, rounds, table);
        }
      }
    }
  }

  /** Measures a row, and prints it. */
  private static Ratio measure(Row row, int count, PrintStream table) throws Exception {
    List<Round> rounds = new ArrayList<>();
    while (rounds.size() < count) {
      rounds.add(new Round(row.ours().run(), row.peer().run()));
    }
    rounds.sort(Comparator.comparingDouble(Round::ratio));
    Round median = rounds.get((count - 1) / 2);
    var ratio = new Ratio(rounds.get(0).ratio(), median.ratio(), rounds.get(count - 1).ratio());
    table.printf(
        Locale.ROOT,
        "| %s | %s | %s | %.2f | %.2f-%.2f | %.0f | %.0f |%n",
        row.title(),
        row.ours().format(median.ours().speed()),
        row.peer().format(median.peer().speed()),
        ratio.median(),
        ratio.lowest(),
        ratio.highest(),
        median.ours().bytesAllocatedPerObject(),
        median.peer().bytesAllocatedPerObject());
    return ratio;
  }
}
