package io.s3integrity.netty;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.handler.codec.http.HttpUtil;
import io.netty.util.ResourceLeakDetector;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Recording;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@ExtendWith(Leaks.class)
class RecordingsTest {
  static List<Recording> recordings() {
    return Recording.all();
  }

  @ParameterizedTest
  @MethodSource("recordings")
  void givesTheManifestsValuesAtAnySplit(Recording recording) {
    byte[] request = recording.bytes();
    for (List<byte[]> pieces :
        List.of(
            List.of(request), Bytes.splitAtRandom(request, 1), Bytes.splitAtRandom(request, 2))) {
      assertVerifies(recording, pieces);
    }
  }

  @Test
  void givesTheManifestsValuesAByteAtATime() {
    // Tracking millions of one-byte buffers would take minutes, so only a sample is tracked.
    ResourceLeakDetector.setLevel(ResourceLeakDetector.Level.SIMPLE);
    try {
      recordings()
          .forEach(recording -> assertVerifies(recording, Bytes.split(recording.bytes(), 1)));
    } finally {
      ResourceLeakDetector.setLevel(ResourceLeakDetector.Level.PARANOID);
    }
  }

  @ParameterizedTest
  @MethodSource("recordings")
  void refusesDamageAndCutsWithoutCompletingThePayload(Recording recording) {
    for (byte[] body : recording.damagedBodies().values()) {
      var host = new Host();
      try (var wire = wire(host)) {
        wire.send(Bytes.splitAtRandom(recording.withBody(body), 3));
        assertThat(wire.statuses()).last().isIn(400, 403);
        assertThat(host.signals)
            .doesNotContain("last")
            .containsOnlyOnce(host.failure.cause().code());
        if (!host.heads.isEmpty() && HttpUtil.isContentLengthSet(host.heads.get(0))) {
          assertThat((long) host.staged.size()).isLessThan(recording.size());
        }
      }
    }
    var host = new Host();
    try (var wire = wire(host)) {
      byte[] request = recording.bytes();
      wire.send(List.of(Arrays.copyOf(request, request.length - 3)));
    }
    assertThat(host.signals).doesNotContain("last").containsOnlyOnce(host.failure.cause().code());
  }

  private static void assertVerifies(Recording recording, List<byte[]> pieces) {
    var host = new Host();
    try (var wire = wire(host)) {
      assertThat(wire.send(pieces).statuses()).last().isEqualTo(200);
    }
    assertThat(host.signals).containsExactly("head", "last");
    assertThat(DigestUtils.md5Hex(host.staged.toByteArray())).isEqualTo(recording.md5Hex());
    assertThat(host.result.payload().etag()).hasToString(recording.md5Hex());
    assertThat(host.result.payload().size()).isEqualTo(recording.size());
    if (recording.declaresChecksum()) {
      assertThat(host.result.request().checksum(host.result.payload()).orElseThrow())
          .hasToString(recording.checksum());
    }
  }

  private static Wire wire(Host host) {
    return Wire.forRecordings(new IntegrityHandler(Wire.POLICY), host);
  }
}
