/** The first steps of taking a request, which the gate and the two adapters share. Not API. */
@NullMarked
package io.s3integrity.internal.admission;

import org.jspecify.annotations.NullMarked;
