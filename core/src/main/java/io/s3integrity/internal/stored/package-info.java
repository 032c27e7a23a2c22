/** What the stored formats share. Not API. */
@NullMarked
package io.s3integrity.internal.stored;

import org.jspecify.annotations.NullMarked;
