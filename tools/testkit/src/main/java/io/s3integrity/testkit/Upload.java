package io.s3integrity.testkit;

import java.util.Optional;
import org.apache.commons.codec.digest.DigestUtils;

/** A PutObject or UploadPart that S3 accepts. Immutable. */
public final class Upload {
  static final int MIN_CHUNK_SIZE = 8192;
  static final int USUAL_CHUNK_SIZE = 64 * 1024;
  static final int MAX_CHUNK_SIZE = 1 << 30;

  /** Enough for several chunks, and for several of a server's reads. */
  static final int SEVERAL_CHUNKS = 2 * USUAL_CHUNK_SIZE + 1;

  final Payload recipe;
  final Form form;
  final int chunkSize;
  private final boolean contentMd5;

  // Generating and shrinking discard most uploads unread, and a part's digests are needed often.
  private final Lazy<byte[]> content;
  private final Lazy<Optional<String>> checksum;
  private final Lazy<String> etag;

  Upload(Payload recipe, Form form, boolean contentMd5, int chunkSize) {
    this.recipe = recipe;
    this.form = form;
    this.contentMd5 = contentMd5;
    this.chunkSize = chunkSize;
    content = new Lazy<>(recipe::bytes);
    checksum = new Lazy<>(() -> form.algorithm().map(each -> each.checksum(content.get())));
    etag = new Lazy<>(() -> DigestUtils.md5Hex(content.get()));
  }

  /** Returns the smallest upload that any damage can be done to. */
  static Upload tiny(Form form, boolean contentMd5) {
    return new Upload(new Payload(2, 0), form, contentMd5, USUAL_CHUNK_SIZE);
  }

  /** Returns a copy of the content that the server has to store. */
  public byte[] payload() {
    return content.get().clone();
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
    return checksum.get();
  }

  /** Tells whether the checksum follows the payload. */
  public boolean hasTrailer() {
    return form.trailer();
  }

  /** Tells whether {@code Content-MD5} is sent. */
  public boolean hasContentMd5() {
    return contentMd5;
  }

  /** Returns the ETag that the server has to give, without quotes. */
  public String etag() {
    return etag.get();
  }

  /**
   * Returns the request, signed for the present time.
   *
   * @param target the percent-encoded path and query, such as {@code /bucket/key}
   */
  public SignedRequest toRequest(Endpoint endpoint, String target) {
    return new RequestWriter(this, Optional.empty()).write(endpoint, target);
  }

  /** Returns the same with other content. */
  Upload resized(int size) {
    return new Upload(new Payload(size, 1), form, contentMd5, chunkSize);
  }

  int size() {
    return recipe.size();
  }

  @Override
  public String toString() {
    return size()
        + (size() == 1 ? " byte as " : " bytes as ")
        + mode()
        + (mode().isChunked() && size() > chunkSize ? " in chunks of " + chunkSize : "")
        + (algorithm().isPresent() ? " with " + form.checksum() : "")
        + (algorithm().isPresent() && !form.named() ? " and no x-amz-sdk-checksum-algorithm" : "")
        + (contentMd5 ? " with Content-MD5" : "");
  }
}
