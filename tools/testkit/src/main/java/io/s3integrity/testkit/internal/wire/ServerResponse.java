package io.s3integrity.testkit.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Map;
import java.util.Optional;

/** A server's response. The names of its headers are in lower case. */
public final class ServerResponse {
  private static final int MAX_SHOWN = 160;
  private static final int MAX_XML = 64 * 1024;

  public final int status;
  public final Map<String, String> headers;
  public final byte[] body;

  ServerResponse(int status, Map<String, String> headers, byte[] body) {
    this.status = status;
    this.headers = headers;
    this.body = body;
  }

  /** Keeps a server's text short, on one line, and out of the terminal's control. */
  public static String printable(String text) {
    String line = text.replaceAll("[\\s\\p{Cc}\\p{Cf}\\p{Z}]+", " ").strip();
    return line.codePointCount(0, line.length()) > MAX_SHOWN
        ? line.substring(0, line.offsetByCodePoints(0, MAX_SHOWN)) + "..."
        : line;
  }

  public Optional<String> header(String name) {
    return Optional.ofNullable(headers.get(name));
  }

  public Optional<String> etag() {
    return header("etag").map(text -> text.replace("\"", ""));
  }

  public XmlElement xml() {
    return new XmlElement(new String(body, 0, Math.min(body.length, MAX_XML), UTF_8));
  }

  private Optional<String> element(String name) {
    return xml().value(name);
  }

  public boolean hasCode(String code) {
    return element("Code").equals(Optional.of(code));
  }

  /** S3 can send the error of a CompleteMultipartUpload or of a copy inside a 200. */
  public boolean isLateError() {
    return status == 200 && element("Code").isPresent();
  }

  public boolean isSuccess() {
    return status / 100 == 2 && !isLateError();
  }

  boolean asksToSlowDown() {
    return status == 429 || (status == 503 && hasCode("SlowDown"));
  }

  /** Tells whether the server declines a feature, and does not claim to have checked a digest. */
  public boolean declines() {
    return (status / 100 == 4 || status == 501)
        && !asksToSlowDown()
        && !hasCode("BadDigest")
        && !hasCode("XAmzContentChecksumMismatch");
  }

  public String statusAndCode() {
    return status + element("Code").map(code -> " " + printable(code)).orElse("");
  }

  @Override
  public String toString() {
    Optional<String> message =
        element("Message")
            .or(
                () ->
                    isSuccess() || element("Code").isPresent() || body.length == 0
                        ? Optional.empty()
                        : Optional.of(new String(body, UTF_8)));
    return statusAndCode() + message.map(text -> " \"" + printable(text) + "\"").orElse("");
  }
}
