/** Small tools for hashing, watching, splitting and slowing streams, all in constant memory. */
@NullMarked
package io.s3integrity.stream;

import org.jspecify.annotations.NullMarked;
