/**
 * The reasons to refuse a request, each with the status, code and XML body that S3 gives it. All
 * are kinds of {@link io.s3integrity.error.IntegrityException}.
 */
@NullMarked
package io.s3integrity.error;

import org.jspecify.annotations.NullMarked;
