package io.s3integrity.benchmarks;

/** Our speed divided by the baseline's, over several rounds. */
record Ratio(double lowest, double median, double highest) {}
