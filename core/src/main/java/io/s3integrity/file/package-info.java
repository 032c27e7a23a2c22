/** The ETags and checksums of local files, and the part size behind a multipart one. */
@NullMarked
package io.s3integrity.file;

import org.jspecify.annotations.NullMarked;
