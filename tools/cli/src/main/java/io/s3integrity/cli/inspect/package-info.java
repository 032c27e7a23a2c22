/** The command {@code inspect}, which verifies a recorded request. */
@NullMarked
package io.s3integrity.cli.inspect;

import org.jspecify.annotations.NullMarked;
