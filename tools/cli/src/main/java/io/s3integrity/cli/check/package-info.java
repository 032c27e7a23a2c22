/** The command {@code check}, which compares a folder with a bucket or a saved listing. */
@NullMarked
package io.s3integrity.cli.check;

import org.jspecify.annotations.NullMarked;
