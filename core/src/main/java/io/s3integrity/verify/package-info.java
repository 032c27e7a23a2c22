/**
 * The engine: {@link io.s3integrity.verify.Expectations} go in with the payload, and a {@link
 * io.s3integrity.verify.VerifiedPayload} or a typed error comes out.
 */
@NullMarked
package io.s3integrity.verify;

import org.jspecify.annotations.NullMarked;
