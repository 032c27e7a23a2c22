package io.s3integrity.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.testing.Client;
import io.s3integrity.testing.Recording;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class RecordingsTest extends Served {
  static Stream<Recording> puts() {
    return Recording.all().stream().filter(each -> each.operation().equals("PutObject"));
  }

  @ParameterizedTest
  @MethodSource("puts")
  void isStoredWholeButNeverWhenDamagedOrCut(Recording recording) throws IOException {
    String path = recording.target().split("\\?", 2)[0];
    send("PUT " + path, "old");
    List<byte[]> bad = new ArrayList<>();
    recording.damagedBodies().values().forEach(body -> bad.add(recording.withBody(body)));
    if (recording.body().length > 0) {
      bad.add(Arrays.copyOf(recording.bytes(), recording.bytes().length - 3));
    }
    for (byte[] request : bad) {
      assertThat(replay(request).status()).isBetween(400, 499);
      assertThat(call("GET " + path).text()).isEqualTo("old");
    }

    assertThat(replay(recording.bytes()).headers())
        .containsEntry("etag", '"' + recording.md5Hex() + '"');
    Client.Response stored = call("GET " + path, "x-amz-checksum-mode: ENABLED");
    assertThat(DigestUtils.md5Hex(stored.body())).isEqualTo(recording.md5Hex());
    assertThat(stored.headers().get("content-encoding"))
        .isEqualTo(recording.name().contains("gzip") ? "gzip" : null);
    if (recording.declaresChecksum()) {
      assertThat(stored.headers())
          .containsEntry(
              "x-amz-checksum-" + recording.algorithm().toLowerCase(Locale.ROOT),
              recording.checksum());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"java1-deleteobjects-content-md5", "java2-sync-deleteobjects-crc32"})
  void deleteObjectsIsAnswered(String name) throws IOException {
    assertThat(replay(Recording.named(name).bytes()).values("Deleted")).isNotEmpty();
  }

  private Client.Response replay(byte[] request) throws IOException {
    try (var client = new Client(server.endpoint())) {
      client.write(request).socket.shutdownOutput();
      return client.read();
    }
  }
}
