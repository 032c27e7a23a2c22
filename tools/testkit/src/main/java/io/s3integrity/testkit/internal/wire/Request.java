package io.s3integrity.testkit.internal.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/** An HTTP request, ready to send or to push into a server's code. Immutable. */
public final class Request {
  private static final int MAX_PRINTED_BODY = 32 * 1024;

  private final String method;
  private final String target;
  private final Map<String, String> headers;
  private final byte[] body;

  public Request(String method, String target, Map<String, String> signedHeaders, byte[] body) {
    this.method = method;
    this.target = target;
    var all = new TreeMap<>(signedHeaders);
    all.put("content-length", Integer.toString(body.length));
    this.headers = Collections.unmodifiableMap(all);
    this.body = body;
  }

  public String method() {
    return method;
  }

  public String target() {
    return target;
  }

  public Map<String, String> headers() {
    return headers;
  }

  public byte[] body() {
    return body.clone();
  }

  public byte[] toBytes() {
    byte[] head = head();
    return ByteBuffer.allocate(head.length + body.length).put(head).put(body).array();
  }

  /** Returns a shell command that prints {@link #toBytes()}, with a body over 32 KiB left out. */
  @Override
  public String toString() {
    return isPrintedWhole()
        ? "printf '" + escape(toBytes()) + "'"
        : "printf '" + escape(head()) + "' # and a body of " + body.length + " bytes";
  }

  /** Writes bytes as printf reads them between single quotes. */
  public static String escape(byte[] bytes) {
    var text = new StringBuilder();
    for (byte b : bytes) {
      boolean plain = b >= ' ' && b <= '~' && "'%\\".indexOf(b) < 0;
      text.append(
          plain
              ? Character.toString(b)
              : b == '\r' ? "\\r" : b == '\n' ? "\\n" : "\\%03o".formatted(b));
    }
    return text.toString();
  }

  public boolean isRead() {
    return method.equals("GET") || method.equals("HEAD");
  }

  /** Tells whether S3 may send this request's error inside a 200. */
  public boolean canFailLate() {
    return (method.equals("POST") && target.contains("?uploadId="))
        || headers.containsKey("x-amz-copy-source");
  }

  /** Tells whether sending it twice does no more than sending it once. */
  boolean isRepeatable() {
    return !(method.equals("POST") && target.contains("?upload"));
  }

  public boolean isPrintedWhole() {
    return body.length <= MAX_PRINTED_BODY;
  }

  /** Returns the request as the contract sends it, with a header that needs no signature. */
  public Request closing() {
    var all = new TreeMap<>(headers);
    all.put("connection", "close");
    return new Request(method, target, all, body);
  }

  public byte[] head() {
    var head = new StringBuilder(method + " " + target + " HTTP/1.1\r\n");
    headers.forEach((name, value) -> head.append(name + ": " + value + "\r\n"));
    return (head + "\r\n").getBytes(ISO_8859_1);
  }
}
