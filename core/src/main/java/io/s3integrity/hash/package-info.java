/** Hash functions that the JDK lacks, or has only in a slower form. */
@NullMarked
package io.s3integrity.hash;

import org.jspecify.annotations.NullMarked;
