package io.s3integrity.cli.check;

import io.s3integrity.testing.Bytes;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.zip.CRC32;
import org.apache.commons.codec.digest.DigestUtils;

/** Content in parts, with the values that S3 gives it, computed without our library. */
public record Uploaded(List<byte[]> parts) {
  static final int MIB = 1 << 20;

  public static Uploaded inParts(int... sizes) {
    List<byte[]> parts = new ArrayList<>();
    for (int size : sizes) {
      parts.add(Bytes.random(size, size + parts.size()));
    }
    return new Uploaded(parts);
  }

  static String base64(byte[] digest) {
    return Base64.getEncoder().encodeToString(digest);
  }

  static byte[] crc32(byte[] content) {
    var crc = new CRC32();
    crc.update(content);
    return ByteBuffer.allocate(4).putInt((int) crc.getValue()).array();
  }

  public byte[] content() {
    return Bytes.join(parts);
  }

  int size() {
    return parts.stream().mapToInt(part -> part.length).sum();
  }

  public String etag() {
    return DigestUtils.md5Hex(joined(DigestUtils::md5)) + "-" + parts.size();
  }

  String wholeCrc32() {
    return base64(crc32(content()));
  }

  /** Without its -N. */
  public String composite(UnaryOperator<byte[]> digest) {
    return base64(digest.apply(joined(digest)));
  }

  private byte[] joined(UnaryOperator<byte[]> digest) {
    return Bytes.join(parts.stream().map(digest).toList());
  }
}
