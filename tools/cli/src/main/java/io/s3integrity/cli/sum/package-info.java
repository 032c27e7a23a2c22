/** The command {@code sum}, which prints S3's values for local files. */
@NullMarked
package io.s3integrity.cli.sum;

import org.jspecify.annotations.NullMarked;
