/** The command {@code verify}, which compares one file with a value from S3. */
@NullMarked
package io.s3integrity.cli.verify;

import org.jspecify.annotations.NullMarked;
