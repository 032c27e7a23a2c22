/** Sizes, digests, options and text, as people type, paste and save them. */
@NullMarked
package io.s3integrity.cli.values;

import org.jspecify.annotations.NullMarked;
