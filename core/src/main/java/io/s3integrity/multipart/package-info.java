/**
 * Multipart uploads. {@link io.s3integrity.multipart.MultipartUpload} has S3's rules, and {@link
 * io.s3integrity.multipart.Merge} the arithmetic alone.
 */
@NullMarked
package io.s3integrity.multipart;

import org.jspecify.annotations.NullMarked;
