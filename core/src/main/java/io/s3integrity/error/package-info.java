/** A client's faults, each with the status, code and XML body that S3 gives it. */
@NullMarked
package io.s3integrity.error;

import org.jspecify.annotations.NullMarked;
