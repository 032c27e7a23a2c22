/** JMH benchmarks of the library and its peers. {@code RatioTable} runs them in pairs. */
@NullMarked
package io.s3integrity.benchmarks;

import org.jspecify.annotations.NullMarked;
