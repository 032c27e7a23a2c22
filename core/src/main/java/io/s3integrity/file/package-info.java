/**
 * Local files: their ETags and checksums, the part size behind a multipart one, and staging an
 * upload in one.
 */
@NullMarked
package io.s3integrity.file;

import org.jspecify.annotations.NullMarked;
