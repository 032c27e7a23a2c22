/** Text and byte helpers that the API packages share. Not API. */
@NullMarked
package io.s3integrity.internal;

import org.jspecify.annotations.NullMarked;
