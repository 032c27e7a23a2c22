/**
 * The grammar of HTTP's values, and the text and byte helpers that the API packages share. Not API.
 */
@NullMarked
package io.s3integrity.internal;

import org.jspecify.annotations.NullMarked;
