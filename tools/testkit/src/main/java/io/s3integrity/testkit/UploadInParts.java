package io.s3integrity.testkit;

import java.io.ByteArrayOutputStream;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.commons.codec.digest.DigestUtils;

/** A multipart upload that S3 accepts, and what its object must be. Immutable. */
public final class UploadInParts {
  /** Its content is not that of any generated upload. */
  static final UploadInParts TINY =
      new UploadInParts(
          MultipartKind.PLAIN,
          List.of(
              new Upload(
                  new Payload(9, Integer.MAX_VALUE), Form.PLAIN, false, Upload.USUAL_CHUNK_SIZE)));

  final MultipartKind kind;
  private final List<Upload> parts;

  UploadInParts(MultipartKind kind, List<Upload> parts) {
    this.kind = kind;
    this.parts = List.copyOf(parts);
  }

  /** Returns the algorithm that it is created with, if any. Each part then has that checksum. */
  public Optional<Algorithm> algorithm() {
    return kind.algorithm();
  }

  /** Returns the checksum headers of CreateMultipartUpload. */
  public Map<String, String> createHeaders() {
    return kind.createHeaders();
  }

  /** Returns the parts, from number 1 on. */
  public List<Upload> parts() {
    return parts;
  }

  /** Returns the body of CompleteMultipartUpload. */
  public String completeXml() {
    return completeXml(parts.stream().map(Upload::etag).toList());
  }

  /** Returns the object's content. */
  public byte[] payload() {
    return joined(Upload::payload);
  }

  /** Returns the object's ETag, without quotes. */
  public String etag() {
    return DigestUtils.md5Hex(joined(part -> HexFormat.of().parseHex(part.etag())))
        + "-"
        + parts.size();
  }

  /** Returns the object's checksum, with {@code -N} if it is a composite. */
  public Optional<String> checksum() {
    return algorithm()
        .map(
            each ->
                kind.fullObject()
                    ? each.checksum(payload())
                    : each.checksum(
                            joined(
                                part -> Base64.getDecoder().decode(part.checksum().orElseThrow())))
                        + "-"
                        + parts.size());
  }

  /** Returns that body for a server whose part ETags, given without quotes, are not MD5s. */
  public String completeXml(List<String> etags) {
    var xml =
        new StringBuilder(
            "<CompleteMultipartUpload xmlns=\"http://s3.amazonaws.com/doc/2006-03-01/\">");
    for (int i = 0; i < parts.size(); i++) {
      Upload part = parts.get(i);
      xml.append(
          "<Part><PartNumber>" + (i + 1) + "</PartNumber><ETag>\"" + etags.get(i) + "\"</ETag>");
      algorithm()
          .ifPresent(
              each ->
                  xml.append(
                      "<Checksum%s>%s</Checksum%s>"
                          .formatted(each, part.checksum().orElseThrow(), each)));
      xml.append("</Part>");
    }
    return xml + "</CompleteMultipartUpload>";
  }

  private byte[] joined(Function<Upload, byte[]> bytes) {
    var all = new ByteArrayOutputStream();
    parts.forEach(part -> all.writeBytes(bytes.apply(part)));
    return all.toByteArray();
  }

  @Override
  public String toString() {
    return kind + " of " + parts;
  }
}
