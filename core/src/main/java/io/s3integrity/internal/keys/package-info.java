/** Derives and caches the keys of SigV4 and SigV4a, and checks SigV2, which derives none. */
@NullMarked
package io.s3integrity.internal.keys;

import org.jspecify.annotations.NullMarked;
