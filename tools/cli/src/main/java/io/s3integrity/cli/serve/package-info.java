/** The command {@code serve}, which runs the example server. */
@NullMarked
package io.s3integrity.cli.serve;

import org.jspecify.annotations.NullMarked;
