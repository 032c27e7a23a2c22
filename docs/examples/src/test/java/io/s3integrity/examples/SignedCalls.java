package io.s3integrity.examples;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.s3integrity.testing.Client;
import io.s3integrity.testing.SigV4;
import java.io.IOException;
import java.net.URI;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;

/** Sends any request, signed with the manual's key by code that shares nothing with the library. */
final class SignedCalls {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

  private SignedCalls() {}

  /** The line's path and query have to be escaped as a signature has them. */
  static Client.Response send(URI endpoint, String line, String body, String... headers)
      throws IOException {
    String time = TIME.format(Instant.now());
    String scope = time.substring(0, 8) + "/us-east-1/s3/aws4_request";
    String hash = DigestUtils.sha256Hex(body);
    Map<String, String> signed =
        new TreeMap<>(
            Map.of("host", "127.0.0.1", "x-amz-date", time, "x-amz-content-sha256", hash));
    for (String header : headers) {
      String[] pair = header.split(":", 2);
      signed.put(pair[0].toLowerCase(Locale.ROOT), pair[1].strip());
    }
    String[] words = line.split("[ ?]", 3);
    String query =
        Stream.of(words)
            .skip(2)
            .flatMap(text -> Stream.of(text.split("&")))
            .map(pair -> pair.contains("=") ? pair : pair + "=")
            .sorted()
            .collect(Collectors.joining("&"));
    var lines = new StringBuilder();
    signed.forEach((name, value) -> lines.append(name + ":" + value + "\n"));
    String names = String.join(";", signed.keySet());
    String canonical = String.join("\n", words[0], words[1], query, lines, names, hash);
    String head =
        "%s HTTP/1.1\n%scontent-length:%d\nauthorization:AWS4-HMAC-SHA256 Credential=test/%s, SignedHeaders=%s, Signature=%s\n\n"
            .formatted(
                line,
                lines,
                body.getBytes(UTF_8).length,
                scope,
                names,
                SigV4.signature(canonical, time, "testsecret", scope));
    try (var client = new Client(endpoint)) {
      client.write((head.replace("\n", "\r\n") + body).getBytes(UTF_8));
      return line.startsWith("HEAD") ? client.readHead() : client.read();
    }
  }
}
