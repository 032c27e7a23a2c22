package io.s3integrity.server;

import io.s3integrity.multipart.MultipartUpload;
import java.time.Instant;
import java.util.Map;

/**
 * A multipart upload that has not ended.
 *
 * @param metadata the headers that its object will have
 * @param lock held while its parts are read or changed
 */
record Upload(
    String id,
    Address address,
    Instant initiated,
    Map<String, String> metadata,
    MultipartUpload rules,
    Object lock) {}
