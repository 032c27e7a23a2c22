package io.s3integrity.benchmarks;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * One JMH benchmark with its parameters.
 *
 * @param objects how many objects of the payload's size one operation takes
 */
record JmhTrial(String method, Map<String, String> parameters, int objects, List<String> jvmFlags)
    implements Trial {
  static JmhTrial of(String method, int size) {
    return new JmhTrial(method, Map.of("size", Integer.toString(size)), 1, List.of());
  }

  static JmhTrial ofHead(String method) {
    return new JmhTrial(method, Map.of(), 1, List.of());
  }

  JmhTrial with(String parameter, Object value) {
    Map<String, String> more = new HashMap<>(parameters);
    more.put(parameter, value.toString());
    return new JmhTrial(method, Map.copyOf(more), objects, jvmFlags);
  }

  /** Sets the parameter that says how many objects an operation takes. */
  JmhTrial withObjects(String parameter, int count) {
    return new JmhTrial(method, with(parameter, count).parameters, count, jvmFlags);
  }

  JmhTrial withFlags(String... flags) {
    return new JmhTrial(method, parameters, objects, List.of(flags));
  }

  @Override
  public boolean hasPayload() {
    return parameters.containsKey("size");
  }

  @Override
  public int size() {
    return Integer.parseInt(requireNonNull(parameters.get("size")));
  }

  @Override
  public String format(double speed) {
    return String.format(Locale.ROOT, hasPayload() ? "%.3g GB/s" : "%.3g million/s", speed);
  }

  /** A whole request has much more code to compile, and a small one spends its time there. */
  private int warmUpSeconds() {
    if (!hasPayload() || method.startsWith("Forms.")) {
      return 15;
    }
    if (!method.contains(".upload")) {
      return 2;
    }
    return size() < Payload.BUFFER ? 15 : 5;
  }

  /** Runs a new JVM, and takes its best iteration, since other work can only slow one down. */
  @Override
  public Score run() throws RunnerException {
    // Threads that pause are judged by CPU time, whose clock ticks only every 10 ms.
    boolean byCpuTime = method.startsWith("Threads");
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include("\\." + Pattern.quote(method) + "$")
            .forks(1)
            .jvmArgs(jvmFlags.toArray(String[]::new))
            .warmupIterations(1)
            .warmupTime(TimeValue.seconds(warmUpSeconds()))
            .measurementIterations(byCpuTime ? 3 : 10)
            .measurementTime(TimeValue.milliseconds(byCpuTime ? 2000 : 200))
            .addProfiler(CpuProfiler.class)
            .addProfiler(GCProfiler.class)
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT);
    parameters.forEach(options::param);
    RunResult result = new Runner(options.build()).runSingle();
    Result<?> rate =
        byCpuTime
            ? requireNonNull(result.getSecondaryResults().get(CpuProfiler.LABEL))
            : result.getPrimaryResult();
    return new Score(
        rate.getStatistics().getMax() * objects * (hasPayload() ? size() / 1e9 : 1e-6),
        requireNonNull(result.getSecondaryResults().get("gc.alloc.rate.norm"))
                .getStatistics()
                .getMin()
            / objects);
  }
}
