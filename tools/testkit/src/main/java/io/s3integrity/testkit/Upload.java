package io.s3integrity.testkit;

import java.util.Optional;
import org.apache.commons.codec.digest.DigestUtils;

/** A PutObject or UploadPart that S3 accepts. Immutable. */
public final class Upload {
  /** How a payload is sent. */
  record Form(
      Mode mode,
      Optional<Algorithm> algorithm,
      boolean trailer,
      boolean contentMd5,
      int chunkSize) {}

  final Form form;
  private final byte[] payload;

  Upload(byte[] payload, Form form) {
    this.payload = payload;
    this.form = form;
  }

  /** Returns a copy of the content that the server has to store. */
  public byte[] payload() {
    return payload.clone();
  }

  /** Returns how the body is sent. */
  public Mode mode() {
    return form.mode();
  }

  /** Returns the algorithm of the checksum that is sent, if one is. */
  public Optional<Algorithm> algorithm() {
    return form.algorithm();
  }

  /** Returns the checksum that is sent, in base64. */
  public Optional<String> checksum() {
    return algorithm().map(each -> each.checksum(payload));
  }

  /** Tells whether the checksum follows the payload. */
  public boolean hasTrailer() {
    return form.trailer();
  }

  /** Tells whether {@code Content-MD5} is sent. */
  public boolean hasContentMd5() {
    return form.contentMd5();
  }

  /** Returns the ETag that the server has to give, without quotes. */
  public String etag() {
    return DigestUtils.md5Hex(payload);
  }

  /**
   * Returns the request, signed for the present time.
   *
   * @param target the percent-encoded path and query, such as {@code /bucket/key}
   */
  public SignedRequest toRequest(Endpoint endpoint, String target) {
    return new RequestWriter(this, Optional.empty()).write(endpoint, target);
  }

  int size() {
    return payload.length;
  }

  @Override
  public String toString() {
    return "%d bytes as %s%s%s%s"
        .formatted(
            size(),
            mode(),
            mode().isChunked() ? " in chunks of " + form.chunkSize() : "",
            algorithm()
                .map(each -> " with " + each + (hasTrailer() ? " in a trailer" : " in a header"))
                .orElse(""),
            hasContentMd5() ? " with Content-MD5" : "");
  }
}
