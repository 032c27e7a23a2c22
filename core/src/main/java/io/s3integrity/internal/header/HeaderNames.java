package io.s3integrity.internal.header;

import java.util.List;

/** Header names, in lower case. */
public final class HeaderNames {
  public static final String AUTHORITY = ":authority";
  public static final String AUTHORIZATION = "authorization";
  public static final String CHECKSUM_ALGORITHM = "x-amz-checksum-algorithm";
  public static final String CHECKSUM_MODE = "x-amz-checksum-mode";
  public static final String CHECKSUM_PREFIX = "x-amz-checksum-";
  public static final String CHECKSUM_TYPE = "x-amz-checksum-type";
  public static final String CONTENT_ENCODING = "content-encoding";
  public static final String CONTENT_LENGTH = "content-length";
  public static final String CONTENT_MD5 = "content-md5";
  public static final String CONTENT_RANGE = "content-range";
  public static final String CONTENT_SHA256 = "x-amz-content-sha256";
  public static final String CONTENT_TYPE = "content-type";
  public static final String COPY_SOURCE = "x-amz-copy-source";
  public static final String DECODED_LENGTH = "x-amz-decoded-content-length";
  public static final String ETAG = "etag";
  public static final String HOST = "host";
  public static final String PARTS_COUNT = "x-amz-mp-parts-count";
  public static final String SDK_ALGORITHM = "x-amz-sdk-checksum-algorithm";
  public static final String SECURITY_TOKEN = "x-amz-security-token";
  public static final String TRAILER = "x-amz-trailer";
  public static final String TRANSFER_ENCODING = "transfer-encoding";
  public static final String WRITE_OFFSET = "x-amz-write-offset-bytes";

  /** The standard headers that are kept with an object. */
  public static final List<String> STORED =
      List.of(
          "cache-control",
          "content-disposition",
          CONTENT_ENCODING,
          "content-language",
          CONTENT_TYPE,
          "expires");

  private HeaderNames() {}
}
