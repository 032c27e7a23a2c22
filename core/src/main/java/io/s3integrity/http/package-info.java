/**
 * S3's rules for request headers, free of any HTTP library. Start at {@link
 * io.s3integrity.http.UploadRequest}.
 */
@NullMarked
package io.s3integrity.http;

import org.jspecify.annotations.NullMarked;
