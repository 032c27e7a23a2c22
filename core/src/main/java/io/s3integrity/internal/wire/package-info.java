/** Handing a body on as it was sent, which the plain stream and both adapters share. Not API. */
@NullMarked
package io.s3integrity.internal.wire;

import org.jspecify.annotations.NullMarked;
