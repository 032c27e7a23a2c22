package io.s3integrity.testkit.internal.plan;

import io.s3integrity.testkit.Algorithm;
import io.s3integrity.testkit.Capability;
import io.s3integrity.testkit.Damage;
import io.s3integrity.testkit.Feature;
import io.s3integrity.testkit.Forgery;
import io.s3integrity.testkit.Mode;
import io.s3integrity.testkit.internal.wire.Damages;
import io.s3integrity.testkit.internal.wire.Forgeries;
import io.s3integrity.testkit.internal.wire.MultipartKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * One test of the contract.
 *
 * @param variant what sets it apart from the other tests of its family
 * @param needs what it is skipped without; the first is what it is about
 * @param isForgery whether only a server that authenticates can pass it
 */
public record Clause(
    Family family,
    String variant,
    List<Capability> needs,
    boolean isForgery,
    Function<Planner, Optional<Plan>> planning) {
  private Clause(
      Family family,
      String variant,
      List<Capability> needs,
      Function<Planner, Optional<Plan>> planning) {
    this(family, variant, needs, needs.get(0) instanceof Forgery, planning);
  }

  /** Tests whose names differ only between a start and an end. */
  public record Family(String start, String end, Optional<String> explanation) {
    private static final int MAX_LISTED = 50;

    public Family(String start, String end) {
      this(start, end, Optional.empty());
    }

    public Family(Capability fault, String description) {
      this("refuses " + fault + " in ", "", Optional.of(description));
    }

    /** Names several tests at once. */
    public String title(List<String> variants) {
      String list = String.join(", ", variants);
      return list.length() <= MAX_LISTED
          ? title(list)
          : title(variants.get(0)) + ", and " + (variants.size() - 1) + " like it";
    }

    public String title(String variants) {
      return start + variants + end + explanation.map(text -> " (" + text + ")").orElse("");
    }
  }

  public static List<Clause> all() {
    List<Clause> all = new ArrayList<>();
    for (Mode mode : Mode.values()) {
      all.add(of(new Family("stores ", ""), mode, each -> each.stores(mode), mode));
    }
    for (Algorithm algorithm : Algorithm.values()) {
      all.addAll(of(algorithm));
    }
    for (Damage damage : Damage.values()) {
      Stream.of(Mode.values())
          .filter(mode -> Damages.fits(damage, mode))
          .forEach(mode -> all.add(of(damage, mode)));
      all.add(
          new Clause(
              new Family(damage, Damages.description(damage)),
              "a part",
              List.of(damage, Feature.MULTIPART),
              each -> each.refusesInPart(damage)));
    }
    for (MultipartKind kind : MultipartKind.ALL) {
      all.add(
          new Clause(
              new Family("completes multipart ", ""),
              kind.checksum(),
              kind.needs(),
              each -> each.completes(kind)));
    }
    all.addAll(ScenarioClauses.all());
    for (Forgery forgery : Forgery.values()) {
      Stream.of(Mode.values())
          .filter(mode -> Forgeries.fits(forgery, mode))
          .forEach(mode -> all.add(of(forgery, mode)));
    }
    return all;
  }

  /** Returns the name under which JUnit shows it, and by which users select it. */
  public String name() {
    return family.start() + variant + family.end();
  }

  public String title() {
    return family.title(variant);
  }

  /** A whole name selects only its test, even if it is the start of other names. */
  public static List<Clause> select(List<Clause> clauses, String text) {
    List<Clause> exact =
        clauses.stream().filter(each -> words(each.name()).equals(words(text))).toList();
    return exact.isEmpty()
        ? clauses.stream().filter(each -> words(each.title()).contains(words(text))).toList()
        : exact;
  }

  private static String words(String text) {
    return text.toLowerCase(Locale.ROOT).replaceAll("[-_\\s]+", " ").strip();
  }

  private static List<Clause> of(Algorithm algorithm) {
    return List.of(
        of(
            new Family("stores ", " checksums"),
            algorithm,
            each -> each.stores(algorithm),
            algorithm),
        // Any one algorithm can be the one that a server does not compare.
        of(
            new Family("refuses a wrong ", " checksum"),
            algorithm,
            each -> each.refusesWrong(algorithm),
            algorithm,
            Damage.WRONG_CHECKSUM));
  }

  private static Clause of(Damage damage, Mode mode) {
    return new Clause(
        new Family(damage, Damages.description(damage)),
        mode.name(),
        Stream.<Capability>concat(Stream.of(damage, mode), Damages.reliesOn(damage, mode).stream())
            .toList(),
        each -> each.refuses(damage, mode));
  }

  private static Clause of(Forgery forgery, Mode mode) {
    return of(
        new Family(forgery, Forgeries.description(forgery)),
        mode,
        each -> each.refuses(forgery, mode),
        forgery,
        mode);
  }

  private static Clause of(
      Family family,
      Capability variant,
      Function<Planner, Optional<Plan>> planning,
      Capability... needs) {
    return new Clause(family, variant.toString(), List.of(needs), planning);
  }
}
