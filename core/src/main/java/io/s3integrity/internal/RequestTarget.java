package io.s3integrity.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.codec.DecoderException;
import org.apache.commons.codec.net.PercentCodec;

/**
 * The two parts of a request line's target, both still escaped.
 *
 * @param path without any scheme and host
 * @param query what follows the question mark
 */
public record RequestTarget(String path, String query) {
  private static final Pattern SCHEME_AND_HOST = Pattern.compile("(?i)https?://([^/?]*)");

  public static RequestTarget parse(String text) {
    int mark = text.indexOf('?');
    String path = mark < 0 ? text : text.substring(0, mark);
    return new RequestTarget(
        path.startsWith("/") ? path : withoutHost(path), mark < 0 ? "" : text.substring(mark + 1));
  }

  /** Returns the target in path style, if it was sent to a host that names this bucket. */
  public String underBucket(String bucket) {
    return "/" + bucket + (path.isEmpty() ? "/" : path) + (query.isEmpty() ? "" : "?" + query);
  }

  /**
   * Undoes each escape once, and is empty if one is broken. Text stands for its bytes as in
   * ISO-8859-1, unless an HTTP library has already decoded it to characters beyond that.
   */
  public static Optional<byte[]> unescape(String text) {
    byte[] sent = text.getBytes(text.chars().allMatch(c -> c <= 0xFF) ? ISO_8859_1 : UTF_8);
    try {
      return Optional.of(new PercentCodec().decode(sent));
    } catch (DecoderException brokenEscape) {
      return Optional.empty();
    }
  }

  /**
   * Unescapes text, and is empty unless that gives UTF-8: replacing bytes would make two keys one.
   */
  public static Optional<String> decode(String text) {
    if (text.indexOf('%') < 0 && Codecs.isAscii(text)) {
      return Optional.of(text);
    }
    return unescape(text).flatMap(RequestTarget::asUtf8);
  }

  /** Returns the host and port of a target in absolute form. */
  public static Optional<String> authorityOf(String text) {
    if (text.startsWith("/")) {
      return Optional.empty();
    }
    Matcher host = SCHEME_AND_HOST.matcher(text);
    return host.lookingAt() ? Optional.of(host.group(1)) : Optional.empty();
  }

  /** Is empty for bytes that are not UTF-8. */
  public static Optional<String> asUtf8(byte[] bytes) {
    try {
      return Optional.of(UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString());
    } catch (CharacterCodingException e) {
      return Optional.empty();
    }
  }

  private static String withoutHost(String path) {
    Matcher host = SCHEME_AND_HOST.matcher(path);
    return host.lookingAt() ? path.substring(host.end()) : path;
  }
}
