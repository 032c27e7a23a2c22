/** The {@code s3integrity} command. */
@NullMarked
package io.s3integrity.cli;

import org.jspecify.annotations.NullMarked;
