/** The grammar and errors that request signatures and chunk signatures share. Not API. */
@NullMarked
package io.s3integrity.internal.signing;

import org.jspecify.annotations.NullMarked;
