package io.s3integrity.download;

/** What a host knows of the store that it downloads from, and no response tells. Immutable. */
public final class DownloadPolicy {
  private static final DownloadPolicy DEFAULTS = new DownloadPolicy(/* etagsAreMd5s= */ true);

  private final boolean etagsAreMd5s;

  private DownloadPolicy(boolean etagsAreMd5s) {
    this.etagsAreMd5s = etagsAreMd5s;
  }

  /** Takes an ETag in S3's form for an MD5, unless the response shows that it is none. */
  public static DownloadPolicy defaults() {
    return DEFAULTS;
  }

  /** Never compares an ETag, for a store whose ETags only look like MD5s. */
  public DownloadPolicy withOpaqueETags() {
    return new DownloadPolicy(/* etagsAreMd5s= */ false);
  }

  boolean etagsAreMd5s() {
    return etagsAreMd5s;
  }
}
