package io.s3integrity.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.s3integrity.error.S3Error;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.LinkedHashMap;
import java.util.Map;

/** A response. Whoever sends it closes the body. */
record Reply(int status, Map<String, String> headers, InputStream body) {
  static Reply ok(Map<String, String> headers) {
    return of(200, "").with(headers);
  }

  static Reply noContent() {
    return new Reply(204, Map.of(), InputStream.nullInputStream());
  }

  static Reply xml(Xml document) {
    return of(200, document.toString());
  }

  static Reply error(S3Error error) {
    return of(error.status(), error.toXml());
  }

  private static Reply of(int status, String xml) {
    byte[] bytes = xml.getBytes(UTF_8);
    return new Reply(
            status,
            Map.of("content-length", Integer.toString(bytes.length)),
            new ByteArrayInputStream(bytes))
        .with(xml.isEmpty() ? Map.of() : Map.of("content-type", "application/xml"));
  }

  Reply with(Map<String, String> more) {
    Map<String, String> all = new LinkedHashMap<>(headers);
    all.putAll(more);
    return new Reply(status, all, body);
  }
}
