/** Uploads as values, their signed requests, and the connections that carry them. Not API. */
@NullMarked
package io.s3integrity.testkit.internal.wire;

import org.jspecify.annotations.NullMarked;
