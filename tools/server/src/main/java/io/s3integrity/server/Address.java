package io.s3integrity.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.error.S3Error;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import org.apache.commons.codec.DecoderException;
import org.apache.commons.codec.net.PercentCodec;

/**
 * A bucket and a key, as a path names them.
 *
 * @param bucket empty for the path {@code /}
 * @param key exactly as sent, with any {@code //} or {@code ..} in it; empty for a bucket's path
 */
record Address(String bucket, String key) {
  private static final int MAX_KEY_LENGTH = 1024;

  /** Reads a percent-encoded {@code bucket/key}, with or without a slash before it. */
  static Address parse(String path) throws RequestRefusedException {
    String[] names = decode(path).replaceFirst("^/", "").split("/", 2);
    String key = names.length < 2 ? "" : names[1];
    int size = key.getBytes(UTF_8).length;
    if (size > MAX_KEY_LENGTH) {
      throw new RequestRefusedException(
          S3Error.of(400, "KeyTooLongError", "Your key is too long")
              .with("Size", size)
              .with("MaxSizeAllowed", MAX_KEY_LENGTH));
    }
    return new Address(names[0], key);
  }

  /** Refuses bytes that are not UTF-8, since replacing them would make different keys equal. */
  static String decode(String text) throws RequestRefusedException {
    try {
      return UTF_8
          .newDecoder()
          .decode(ByteBuffer.wrap(new PercentCodec().decode(text.getBytes(ISO_8859_1))))
          .toString();
    } catch (DecoderException | CharacterCodingException e) {
      throw Refusals.badRequest("InvalidURI", "Couldn't parse the specified URI.");
    }
  }
}
