/**
 * S3's object API behind one class. {@link io.s3integrity.call.S3Gate} turns a request into an
 * {@link io.s3integrity.call.S3Call}, which asks the host for what it has stored, and gives back
 * what to store and the whole {@link io.s3integrity.call.Answer}.
 */
@NullMarked
package io.s3integrity.call;

import org.jspecify.annotations.NullMarked;
