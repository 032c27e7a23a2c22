package io.s3integrity.benchmarks;

import java.util.List;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.AggregationPolicy;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.ScalarResult;

/** Counts operations for each second of the whole process's CPU time. */
public final class CpuProfiler implements InternalProfiler {
  static final String LABEL = "cpu.rate";

  private long nanosBefore;

  @Override
  public String getDescription() {
    return "Operations for each second of CPU time";
  }

  @Override
  public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {
    nanosBefore = cpuNanos();
  }

  @Override
  public List<ScalarResult> afterIteration(
      BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
    double rate = result.getMetadata().getAllOps() * 1e9 / (cpuNanos() - nanosBefore);
    return List.of(new ScalarResult(LABEL, rate, "ops/s", AggregationPolicy.AVG));
  }

  static long cpuNanos() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toNanos();
  }
}
