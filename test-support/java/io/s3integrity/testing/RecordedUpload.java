package io.s3integrity.testing;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A form or a request in SigV2 from a real client. All upload the same content to the same key. */
public record RecordedUpload(String name) {
  public static final String KEY = "up/é.bin";

  public static List<RecordedUpload> all() {
    return Stream.of(
            "boto3-sigv2-form",
            "boto3-sigv2-link",
            "boto3-sigv2-link-with-metadata",
            "boto3-sigv4-form-sha256",
            "chromium-form",
            "curl-form-http-chunked",
            "dotnet-form",
            "minio-java-form",
            "s3cmd-sigv2-header")
        .map(RecordedUpload::new)
        .toList();
  }

  public static byte[] content() {
    var everyByte = new StringBuilder();
    IntStream.range(0, 256).forEach(each -> everyByte.append((char) each));
    return Bytes.join(List.of(Form.bytes(everyByte.toString()), Bytes.wire("¦--¦--almost--¦¦")));
  }

  public boolean isForm() {
    return method().equals("POST");
  }

  public byte[] bytes() {
    try (InputStream in = getClass().getResourceAsStream("/forms-and-links/" + name + ".http")) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public String method() {
    return Bytes.text(bytes()).split(" ", 3)[0];
  }

  public String target() {
    return Bytes.text(bytes()).split(" ", 3)[1];
  }

  public List<Map.Entry<String, String>> headers() {
    return Bytes.text(bytes())
        .split("\r\n\r\n", 2)[0]
        .lines()
        .skip(1)
        .map(line -> line.split(": ", 2))
        .map(pair -> Map.entry(pair[0], pair[1]))
        .toList();
  }

  /** Returns the body without any HTTP chunking. */
  public byte[] body() {
    String sent = Bytes.text(bytes()).split("\r\n\r\n", 2)[1];
    if (!headers().contains(Map.entry("Transfer-Encoding", "chunked"))) {
      return Form.bytes(sent);
    }
    var body = new StringBuilder();
    for (int at = 0; at < sent.length(); ) {
      int start = sent.indexOf('\n', at) + 1;
      int end = start + Integer.parseInt(sent.substring(at, start).strip(), 16);
      body.append(sent, start, end);
      at = end + 2;
    }
    return Form.bytes(body.toString());
  }

  @Override
  public String toString() {
    return name;
  }
}
