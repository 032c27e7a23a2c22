package io.s3integrity.multipart;

import io.s3integrity.Checksum;
import java.util.Optional;

/**
 * A part as the client lists it.
 *
 * @param etag the text without quotes, which need not be an ETag
 */
record ListedPart(int number, String etag, Optional<Checksum> checksum) {}
