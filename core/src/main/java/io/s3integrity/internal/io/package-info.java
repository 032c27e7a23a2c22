/** What the streams, channels and verifiers share. Not API. */
@NullMarked
package io.s3integrity.internal.io;

import org.jspecify.annotations.NullMarked;
