package io.s3integrity.internal;

/** The limits that S3 itself sets. */
public final class S3Limits {
  public static final int MAX_KEY_LENGTH = 1024;
  public static final int MAX_PARTS = 10_000;
  public static final long MIN_PART_SIZE = 5L << 20;
  public static final long MAX_UPLOAD_SIZE = 5L << 30;
  public static final int MIN_CHUNK_SIZE = 8192;

  private S3Limits() {}
}
