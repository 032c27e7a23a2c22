/** The algorithms behind one interface, and the arithmetic of CRCs. Not API. */
@NullMarked
package io.s3integrity.internal.hash;

import org.jspecify.annotations.NullMarked;
