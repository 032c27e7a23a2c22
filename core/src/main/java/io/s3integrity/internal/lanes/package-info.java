/** MD5 in lanes: the scheduler that gathers streams, and the vector kernels that hash them. */
@NullMarked
package io.s3integrity.internal.lanes;

import org.jspecify.annotations.NullMarked;
