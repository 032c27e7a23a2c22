/**
 * The aws-chunked encoding, with its chunk and trailer signatures. A server that has the request's
 * headers needs only {@code UploadRequest}, which sets all this up.
 */
@NullMarked
package io.s3integrity.chunked;

import org.jspecify.annotations.NullMarked;
