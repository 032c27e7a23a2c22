package io.s3integrity.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A request as a real client sent it, with the values from its row of the manifest. */
public record Recording(
    String name,
    String operation,
    String mode,
    long size,
    String md5Hex,
    String algorithm,
    String checksum,
    String checksumLocation) {
  public static final String SECRET = "testsecret";

  public static List<Recording> all() {
    return new String(resource("manifest.tsv"), UTF_8)
        .lines()
        .skip(1)
        .map(line -> line.split("\t"))
        .map(
            row ->
                new Recording(
                    row[0], row[2], row[3], Long.parseLong(row[4]), row[5], row[6], row[7], row[8]))
        .toList();
  }

  public static Recording named(String name) {
    return all().stream()
        .filter(each -> each.name.equals(name + ".http"))
        .findFirst()
        .orElseThrow();
  }

  public byte[] bytes() {
    return resource(name);
  }

  public String method() {
    return headLines().get(0).split(" ", -1)[0];
  }

  public String target() {
    return headLines().get(0).split(" ", -1)[1];
  }

  public List<Map.Entry<String, String>> headers() {
    return headLines().stream()
        .skip(1)
        .map(line -> line.split(":", 2))
        .map(pair -> Map.entry(pair[0], pair[1].strip()))
        .toList();
  }

  public boolean hasHeader(String header) {
    return headers().stream().anyMatch(line -> line.getKey().equalsIgnoreCase(header));
  }

  /** Tells whether the manifest's checksum is one that the request declares for its body. */
  public boolean declaresChecksum() {
    return List.of("header", "trailer").contains(checksumLocation)
        && !operation.equals("CompleteMultipartUpload");
  }

  public boolean isSigned() {
    return mode.startsWith("STREAMING-AWS4");
  }

  /** Tells whether anything in the request would reveal a changed payload byte. */
  public boolean protectsPayload() {
    return size > 0
        && (declaresChecksum() || isSigned() || mode.equals("hex") || hasHeader("content-md5"));
  }

  /** Returns the body without HTTP chunking, but with any aws-chunked framing. */
  public byte[] body() {
    String rest = Bytes.text(bytes()).substring(head().length());
    if (!hasHeader("transfer-encoding")) {
      return rest.getBytes(ISO_8859_1);
    }
    var body = new StringBuilder();
    for (int at = 0, length = 1; length > 0; ) {
      int data = rest.indexOf("\r\n", at) + 2;
      length = Integer.parseInt(rest.substring(at, data - 2), 16);
      body.append(rest, data, data + length);
      at = data + length + 2;
    }
    return body.toString().getBytes(ISO_8859_1);
  }

  /** Returns how many bytes of the body a decoder needs in order to have the whole payload. */
  public int payloadEnd() {
    return mode.startsWith("STREAMING") ? Bytes.payloadEnd(body()) : body().length;
  }

  /** Returns the request with another body in the same HTTP framing. */
  public byte[] withBody(byte[] body) {
    String text = Bytes.text(body);
    if (hasHeader("transfer-encoding")) {
      text = Integer.toHexString(body.length) + "\r\n" + text + "\r\n0\r\n\r\n";
    }
    return (head() + text).getBytes(ISO_8859_1);
  }

  /** Returns each damaged form of the body that the request has the means to reveal. */
  public Map<String, byte[]> damagedBodies() {
    byte[] body = body();
    String text = Bytes.text(body);
    Map<String, byte[]> damaged = new LinkedHashMap<>();
    if (protectsPayload()) {
      damaged.put(
          "payload", Bytes.flip(body, mode.startsWith("STREAMING") ? text.indexOf("\r\n") + 2 : 0));
    }
    if (checksumLocation.equals("trailer")) {
      damaged.put("trailer", Bytes.flip(body, text.lastIndexOf(checksum)));
    }
    if (isSigned()) {
      damaged.put("first signature", Bytes.flip(body, text.indexOf("chunk-signature=") + 40));
      damaged.put("last signature", Bytes.flip(body, text.lastIndexOf("chunk-signature=") + 40));
    }
    if (isSigned() && mode.endsWith("TRAILER")) {
      damaged.put("trailer signature", Bytes.flip(body, text.lastIndexOf("-signature:") + 40));
    }
    return damaged;
  }

  private String head() {
    String text = Bytes.text(bytes());
    return text.substring(0, text.indexOf("\r\n\r\n") + 4);
  }

  private List<String> headLines() {
    return head().strip().lines().toList();
  }

  private static byte[] resource(String file) {
    try (InputStream in = Recording.class.getResourceAsStream("/wire/" + file)) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public String toString() {
    return name;
  }
}
