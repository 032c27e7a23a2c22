/** The command {@code contract}, with its baselines and result files. */
@NullMarked
package io.s3integrity.cli.contract;

import org.jspecify.annotations.NullMarked;
