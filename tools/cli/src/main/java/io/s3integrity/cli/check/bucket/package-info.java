/** Asks a server about a bucket. Only this package uses the AWS SDK. */
@NullMarked
package io.s3integrity.cli.check.bucket;

import org.jspecify.annotations.NullMarked;
