package io.s3integrity.testkit.internal.wire;

import io.s3integrity.testkit.Algorithm;
import io.s3integrity.testkit.Mode;
import java.util.List;
import java.util.Optional;
import org.apache.commons.codec.digest.DigestUtils;

/** A PutObject or UploadPart that S3 accepts. Immutable. */
public final class PutSpec implements ObjectSpec {
  public static final int MIN_PART_SIZE = 5 << 20;
  public static final int MIN_CHUNK_SIZE = 8192;
  public static final int USUAL_CHUNK_SIZE = 64 * 1024;
  public static final int MAX_CHUNK_SIZE = 1 << 30;

  /** Enough for several chunks, and for several of a server's reads. */
  public static final int SEVERAL_CHUNKS = 2 * USUAL_CHUNK_SIZE + 1;

  public final Payload recipe;
  public final UploadShape shape;
  public final int chunkSize;
  private final boolean contentMd5;

  // Generating and shrinking discard most uploads unread, and a part's digests are needed often.
  private final Lazy<byte[]> content;
  private final Lazy<Optional<String>> checksum;
  private final Lazy<String> etag;

  public PutSpec(Payload recipe, UploadShape shape, boolean contentMd5, int chunkSize) {
    this.recipe = recipe;
    this.shape = shape;
    this.contentMd5 = contentMd5;
    this.chunkSize = chunkSize;
    content = new Lazy<>(recipe::bytes);
    checksum = new Lazy<>(() -> shape.algorithm().map(each -> each.checksum(content.get())));
    etag = new Lazy<>(() -> DigestUtils.md5Hex(content.get()));
  }

  /** Returns the smallest upload that any damage can be done to. */
  public static PutSpec tiny(UploadShape shape, boolean contentMd5) {
    return new PutSpec(new Payload(2, 0), shape, contentMd5, USUAL_CHUNK_SIZE);
  }

  @Override
  public byte[] payload() {
    return content.get().clone();
  }

  public Mode mode() {
    return shape.mode();
  }

  @Override
  public Optional<Algorithm> algorithm() {
    return shape.algorithm();
  }

  @Override
  public Optional<String> checksum() {
    return checksum.get();
  }

  public boolean hasTrailer() {
    return shape.trailer();
  }

  public boolean hasContentMd5() {
    return contentMd5;
  }

  @Override
  public String etag() {
    return etag.get();
  }

  @Override
  public List<PutSpec> parts() {
    return List.of(this);
  }

  @Override
  public boolean isComposite() {
    return false;
  }

  public Request toRequest(Server server, String target) {
    return new RequestWriter(this, Optional.empty()).write(server, target);
  }

  /** Returns the upload that sends the same content in another shape, with no Content-MD5. */
  public PutSpec reshaped(UploadShape other) {
    return new PutSpec(recipe, other, false, chunkSize);
  }

  /** Returns the same with other content. */
  public PutSpec resized(int size) {
    return new PutSpec(new Payload(size, 1), shape, contentMd5, chunkSize);
  }

  @Override
  public int size() {
    return recipe.size();
  }

  @Override
  public String toString() {
    return size()
        + (size() == 1 ? " byte as " : " bytes as ")
        + mode()
        + (Modes.isChunked(mode()) && size() > chunkSize ? " in chunks of " + chunkSize : "")
        + (algorithm().isPresent() ? " with " + shape.checksum() : "")
        + (algorithm().isPresent() && !shape.named() ? " and no x-amz-sdk-checksum-algorithm" : "")
        + (contentMd5 ? " with Content-MD5" : "");
  }
}
