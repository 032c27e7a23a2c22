package io.s3integrity.testkit;

import io.s3integrity.testkit.internal.wire.PutSpec;
import java.util.Optional;

/** A PutObject or UploadPart that S3 accepts. Immutable. */
public final class Upload {
  final PutSpec spec;

  Upload(PutSpec spec) {
    this.spec = spec;
  }

  /** Returns a copy of the content that the server has to store. */
  public byte[] payload() {
    return spec.payload();
  }

  /** Returns how the body is sent. */
  public Mode mode() {
    return spec.mode();
  }

  /** Returns the algorithm of the checksum that is sent, if one is. */
  public Optional<Algorithm> algorithm() {
    return spec.algorithm();
  }

  /** Returns the checksum that is sent, in base64. */
  public Optional<String> checksum() {
    return spec.checksum();
  }

  /** Tells whether the checksum follows the payload. */
  public boolean hasTrailer() {
    return spec.hasTrailer();
  }

  /** Tells whether {@code Content-MD5} is sent. */
  public boolean hasContentMd5() {
    return spec.hasContentMd5();
  }

  /** Returns the ETag that the server has to give, without quotes. */
  public String etag() {
    return spec.etag();
  }

  /**
   * Returns the request, signed for the present time.
   *
   * @param target the percent-encoded path and query, such as {@code /bucket/key}
   */
  public SignedRequest toRequest(Endpoint endpoint, String target) {
    return new SignedRequest(spec.toRequest(endpoint.server, target));
  }

  @Override
  public String toString() {
    return spec.toString();
  }
}
