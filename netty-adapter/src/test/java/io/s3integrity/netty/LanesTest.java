package io.s3integrity.netty;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.call.S3Gate;
import io.s3integrity.hash.Md5Lanes;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.LaneUse;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs twice in the build: without the vector module, and with it. */
@Tag("lanes")
@ExtendWith(Leaks.class)
class LanesTest {
  private enum Fate {
    GOOD,
    DAMAGED,
    CUT,
    STALLED
  }

  private record Upload(Fate fate, String md5, Host host, Wire wire, Queue<byte[]> pieces) {}

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5, 16, 40})
  void uploadsOnOneLoopEndAsTheyWouldAlone(int count) throws InterruptedException {
    sendInTurns(IntegrityHandler.builder(Wire.POLICY).md5Lanes(), count);
  }

  @Test
  void aBuilderThatAsksForLanesGetsThem() throws Exception {
    LaneUse.assertUsedBy(() -> sendInTurns(IntegrityHandler.builder(Wire.POLICY).md5Lanes(), 8));
  }

  @Test
  void aGateThatAsksForLanesGetsThem() throws Exception {
    S3Gate gate = S3Gate.withoutAuthentication().withMd5Lanes();
    LaneUse.assertUsedBy(() -> sendInTurns(IntegrityHandler.builder(gate), 8));
  }

  private static void sendInTurns(IntegrityHandler.Builder builder, int count)
      throws InterruptedException {
    while (Md5Lanes.status() == Md5Lanes.Status.WARMING_UP) {
      Thread.sleep(10);
    }
    var random = new Random(count);
    List<Upload> sending = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      sending.add(upload(builder, Fate.values()[Math.max(0, i % 6 - 2)], random));
    }
    List<Upload> all = List.copyOf(sending);
    while (!sending.isEmpty()) {
      Upload next = sending.get(random.nextInt(sending.size()));
      next.wire.send(List.of(next.pieces.remove()));
      if (next.pieces.isEmpty()) {
        sending.remove(next);
        assertEnded(next);
      }
    }
    all.forEach(each -> each.wire.close());
  }

  /** The verdict comes with an upload's own last piece, whatever the others are doing. */
  private static void assertEnded(Upload upload) {
    switch (upload.fate) {
      case GOOD -> assertThat(upload.host.result.payload().etag()).hasToString(upload.md5);
      case DAMAGED -> assertThat(upload.host.signals).containsExactly("head", "BadDigest");
      case STALLED -> assertThat(upload.host.signals).containsExactly("head");
      case CUT -> {
        upload.wire.close();
        assertThat(upload.host.signals).containsExactly("head", "IncompleteBody");
      }
    }
  }

  private static Upload upload(IntegrityHandler.Builder builder, Fate fate, Random random) {
    byte[] data = Bytes.random(2 + random.nextInt(1 << 21), random.nextLong());
    var host = new Host();
    var wire = new Wire(builder.build(), host);
    wire.send(
        "PUT /b/k HTTP/1.1¦Content-Length: %d¦Content-MD5: %s¦¦"
            .formatted(data.length, Base64.getEncoder().encodeToString(DigestUtils.md5(data))));
    byte[] sent =
        switch (fate) {
          case GOOD -> data;
          case DAMAGED -> Bytes.flip(data, random.nextInt(data.length));
          case CUT, STALLED -> Arrays.copyOf(data, data.length / 2);
        };
    return new Upload(
        fate,
        DigestUtils.md5Hex(data),
        host,
        wire,
        new ArrayDeque<>(Bytes.splitAtRandom(sent, random.nextLong())));
  }
}
