package io.s3integrity.testkit.internal.wire;

import io.s3integrity.testkit.Algorithm;
import java.util.List;
import java.util.Optional;

/** An upload that S3 accepts, whole or in parts, and the object that it must make. */
public sealed interface ObjectSpec permits PutSpec, MultipartSpec {
  byte[] payload();

  int size();

  /** Returns the ETag, without quotes. */
  String etag();

  Optional<Algorithm> algorithm();

  /** Returns the checksum in base64, with {@code -N} if it is a composite. */
  Optional<String> checksum();

  /** Returns the parts. An object that is sent whole is its own only part. */
  List<PutSpec> parts();

  boolean isComposite();
}
