/**
 * The values that S3 uses to describe content.
 *
 * <p>An {@link io.s3integrity.ETag} is the content's MD5 only for an object that was uploaded in
 * one piece and is not encrypted with SSE-C or SSE-KMS. A multipart ETag is the MD5 of its parts'
 * ETags, so it depends on where the parts were cut.
 *
 * <p>A {@link io.s3integrity.Checksum} is a value of any {@link io.s3integrity.ChecksumAlgorithm}.
 * It covers either the whole content ({@code FULL_OBJECT}) or, like a multipart ETag, the checksums
 * of the parts ({@code COMPOSITE}).
 */
@NullMarked
package io.s3integrity;

import org.jspecify.annotations.NullMarked;
