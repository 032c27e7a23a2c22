package io.s3integrity.testkit.internal.wire;

import io.s3integrity.testkit.Algorithm;
import java.io.ByteArrayOutputStream;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.commons.codec.digest.DigestUtils;

/** A multipart upload that S3 accepts, and what its object must be. Immutable. */
public final class MultipartSpec implements ObjectSpec {
  /** Its content is not that of any generated upload. */
  public static final MultipartSpec TINY =
      new MultipartSpec(
          MultipartKind.PLAIN,
          List.of(
              new PutSpec(
                  new Payload(9, Integer.MAX_VALUE),
                  UploadShape.PLAIN,
                  false,
                  PutSpec.USUAL_CHUNK_SIZE)));

  public final MultipartKind kind;
  private final List<PutSpec> parts;

  public MultipartSpec(MultipartKind kind, List<PutSpec> parts) {
    this.kind = kind;
    this.parts = List.copyOf(parts);
  }

  @Override
  public Optional<Algorithm> algorithm() {
    return kind.algorithm();
  }

  public Map<String, String> createHeaders() {
    return kind.createHeaders();
  }

  @Override
  public List<PutSpec> parts() {
    return parts;
  }

  @Override
  public int size() {
    return parts.stream().mapToInt(PutSpec::size).sum();
  }

  @Override
  public boolean isComposite() {
    return kind.isComposite();
  }

  /** Returns the upload of one part that makes the same bytes an object. */
  public static MultipartSpec ofOnePart(MultipartKind kind, PutSpec part) {
    return new MultipartSpec(kind, List.of(part));
  }

  public String completeXml() {
    return completeXml(parts.stream().map(PutSpec::etag).toList());
  }

  @Override
  public byte[] payload() {
    return joined(PutSpec::payload);
  }

  @Override
  public String etag() {
    return DigestUtils.md5Hex(joined(part -> HexFormat.of().parseHex(part.etag())))
        + "-"
        + parts.size();
  }

  @Override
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

  public String completeXml(List<String> etags) {
    var xml =
        new StringBuilder(
            "<CompleteMultipartUpload xmlns=\"http://s3.amazonaws.com/doc/2006-03-01/\">");
    for (int i = 0; i < parts.size(); i++) {
      PutSpec part = parts.get(i);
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

  private byte[] joined(Function<PutSpec, byte[]> bytes) {
    var all = new ByteArrayOutputStream();
    parts.forEach(part -> all.writeBytes(bytes.apply(part)));
    return all.toByteArray();
  }

  @Override
  public String toString() {
    return kind + " of " + parts;
  }
}
