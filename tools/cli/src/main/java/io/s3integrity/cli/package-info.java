/** The {@code s3integrity} command. Each subcommand has a package of its name. */
@NullMarked
package io.s3integrity.cli;

import org.jspecify.annotations.NullMarked;
