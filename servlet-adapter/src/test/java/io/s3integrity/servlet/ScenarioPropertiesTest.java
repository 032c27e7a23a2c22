package io.s3integrity.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.servlet.Protocol.Answer;
import io.s3integrity.testing.SeededProperty;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpServletRequest;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Provide;
import net.jqwik.api.Tag;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.lifecycle.AfterContainer;
import net.jqwik.api.lifecycle.BeforeContainer;
import net.jqwik.api.statistics.Statistics;

/** Generated applications, with the filter and without it. */
@Tag("slow")
class ScenarioPropertiesTest {
  /** One request's part of the application. A request can outlive its client, so each has one. */
  private record Run(Scenario scenario, Filter filter, ScenarioServlet servlet, boolean isBad) {}

  private enum Entrance {
    POLICY,
    GATE,
    AS_SENT;

    Filter filter() {
      return switch (this) {
        case POLICY -> new IntegrityFilter(Application.POLICY);
        case GATE -> IntegrityFilter.builder(Application.GATE).build();
        case AS_SENT -> new IntegrityFilter();
      };
    }

    /** Returns the upload that a servlet has to see the same of without the filter. */
    Protocol.Put asSeen(Scenario scenario) {
      return this == AS_SENT ? scenario.whole() : scenario.plain();
    }
  }

  private static final Map<Container, Container.Running> RUNNING = new EnumMap<>(Container.class);
  private static final Map<String, Run> RUNS = new ConcurrentHashMap<>();

  @BeforeContainer
  static void start() throws Exception {
    var application = new Application();
    application.before = (in, out, chain) -> of(in).scenario().before().doFilter(in, out, chain);
    application.filter = (in, out, chain) -> of(in).filter().doFilter(in, out, chain);
    application.after = (in, out, chain) -> of(in).scenario().after().doFilter(in, out, chain);
    application.servlet = (in, out) -> of(in).servlet().serve(in, out);
    for (Container container : Container.ofThisApi()) {
      Path scratch = Files.createTempDirectory(Path.of("target"), "container");
      RUNNING.put(container, container.start(application, scratch.toAbsolutePath()));
    }
  }

  /** A servlet whose client has gone can store something later than its test looks. */
  @AfterContainer
  static void stop() throws Exception {
    for (Container.Running each : RUNNING.values()) {
      each.stop().close();
    }
    assertThat(RUNS.values().stream().filter(run -> run.isBad() && !run.servlet().stored.isEmpty()))
        .isEmpty();
  }

  private static Run of(ServletRequest request) {
    return RUNS.get(((HttpServletRequest) request).getHeader("x-run"));
  }

  private static Answer send(Run run, Protocol.Put put) throws Exception {
    return send(run, put, Protocol.PATIENCE);
  }

  private static Answer send(Run run, Protocol.Put put, Duration patience) throws Exception {
    String id = UUID.randomUUID().toString();
    RUNS.put(id, run);
    Map<String, String> headers = new TreeMap<>(put.headers());
    headers.put("x-run", id);
    Scenario scenario = run.scenario();
    return scenario
        .protocol()
        .send(
            RUNNING.get(scenario.container()).endpoint(),
            new Protocol.Put(put.target(), headers, put.pieces(), put.end()),
            scenario.pauseMillis(),
            patience);
  }

  private static Run run(Scenario scenario, Filter filter, boolean isBad) {
    return new Run(scenario, filter, new ScenarioServlet(scenario.plan()), isBad);
  }

  @Provide
  Arbitrary<Scenario> scenarios() {
    return Arbitraries.randomValue(Scenario::draw);
  }

  @Provide
  Arbitrary<Scenario> withADigest() {
    return scenarios().filter(scenario -> scenario.form() != Scenario.Form.NO_DIGEST);
  }

  @Provide
  Arbitrary<Scenario> withABody() {
    return scenarios().filter(each -> each.size() > 0 || each.isChunked() || !each.hasLength());
  }

  @SeededProperty
  void aGoodUploadIsSeenWholeAndAnsweredAsWithoutTheFilter(
      @ForAll("scenarios") Scenario scenario, @ForAll Entrance entrance) throws Exception {
    Assume.that(!scenario.isRefusedThoughGood());
    Run with = run(scenario, entrance.filter(), false);
    Answer answer = send(with, scenario.whole());

    assertThat(answer.isWhole() && answer.status() < 400).as("%s", answer).isTrue();
    Protocol.Put asSeen = entrance.asSeen(scenario);
    assertThat(with.servlet().awaitStored()).isEqualTo(scenario.toStore(asSeen));

    Run without = run(scenario, OtherFilter.NONE, false);
    Optional<Answer> expected = answerOfTheContainerAlone(without, asSeen);
    Statistics.collect(expected.isPresent());
    Statistics.coverage(coverage -> coverage.check(true).percentage(share -> share > 80));
    if (expected.isPresent()) {
      // Jetty doubles the query behind another filter's wrapper, which ours happens to mend.
      boolean mendsQuery =
          scenario.container() == Container.JETTY
              && scenario.before().wraps()
              && !scenario.after().wraps();
      assertThat(with.servlet().seen.stream().distinct().toList())
          .isEqualTo(
              without.servlet().seen.stream()
                  .distinct()
                  .map(each -> mendsQuery ? each.replace("[1, 1]", "[1]") : each)
                  .toList());
      assertThat(essence(answer)).isEqualTo(essence(expected.get()));
    }
  }

  /** Containers have faults of their own, such as never telling a listener of an empty body. */
  private static Optional<Answer> answerOfTheContainerAlone(Run run, Protocol.Put put)
      throws Exception {
    try {
      Answer answer = send(run, put, Duration.ofSeconds(1));
      boolean isSound =
          answer.isWhole() && run.servlet().awaitStored().equals(run.scenario().toStore(put));
      return isSound ? Optional.of(answer) : Optional.empty();
    } catch (SocketTimeoutException stalled) {
      return Optional.empty();
    }
  }

  private static List<Object> essence(Answer answer) {
    return List.of(
        answer.status(),
        answer.isWhole(),
        answer.body().length(),
        String.valueOf(answer.headers().get("x-filter")),
        String.valueOf(answer.headers().get("location")));
  }

  @SeededProperty
  void aDamagedUploadIsRefused(@ForAll("withADigest") Scenario scenario, @ForAll Entrance entrance)
      throws Exception {
    Run run = run(scenario, entrance.filter(), true);
    Answer answer = send(run, scenario.damaged());

    assertThat(run.servlet().stored).isEmpty();
    assertThat(answer.outcome()).isEqualTo("400 BadDigest");
  }

  @SeededProperty
  void aCutUploadIsNeverStoredOrASuccess(
      @ForAll("withABody") Scenario scenario,
      @ForAll @IntRange(max = 6) int sixths,
      @ForAll boolean disconnects,
      @ForAll Entrance entrance)
      throws Exception {
    Run run = run(scenario, entrance.filter(), true);
    Protocol.End end = disconnects ? Protocol.End.DISCONNECTED : Protocol.End.CANCELLED;
    Answer answer = send(run, scenario.cut(sixths, end));

    assertThat(run.servlet().stored).isEmpty();
    assertThat(answer.status() / 100).isNotEqualTo(2);
  }
}
