/** Cuts local files into parts, and shares the hashing of those among threads. */
@NullMarked
package io.s3integrity.internal.files;

import org.jspecify.annotations.NullMarked;
