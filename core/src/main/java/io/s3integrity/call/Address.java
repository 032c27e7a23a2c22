package io.s3integrity.call;

import static java.util.Objects.requireNonNull;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.internal.Text;
import io.s3integrity.internal.header.S3Errors;
import java.util.Optional;

/**
 * Which object a call is about. It can be the key of a map.
 *
 * @param bucket the bucket's name, which can be any text until you have found such a bucket
 * @param key decoded, with any {@code //} or {@code ..} kept, so it is no safe file name
 * @param versionId present only under {@link S3Gate#withVersionIds}, in a read, a delete or the
 *     source of a copy
 */
public record Address(String bucket, String key, Optional<String> versionId) {
  /** Refuses nulls. */
  public Address {
    requireNonNull(bucket);
    requireNonNull(key);
    requireNonNull(versionId);
  }

  /** Names the object that a key holds now. */
  public Address(String bucket, String key) {
    this(bucket, key, Optional.empty());
  }

  /** Returns the refusal to throw if you have no object here. */
  public IntegrityException noSuchKey() {
    return new RequestRefusedException(S3Errors.noSuchKey().with("Key", key));
  }

  /** Returns a form that is safe to log. */
  @Override
  public String toString() {
    return Text.quote(bucket + "/" + key + versionId.map(id -> "?versionId=" + id).orElse(""));
  }
}
