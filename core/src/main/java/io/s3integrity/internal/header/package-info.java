/** Reading headers, for every package that has header rules. Not API. */
@NullMarked
package io.s3integrity.internal.header;

import org.jspecify.annotations.NullMarked;
