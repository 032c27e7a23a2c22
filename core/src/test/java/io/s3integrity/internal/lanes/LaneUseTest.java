package io.s3integrity.internal.lanes;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.call.PutCall;
import io.s3integrity.call.S3Gate;
import io.s3integrity.file.FileHasher;
import io.s3integrity.hash.Md5Lanes;
import io.s3integrity.http.Headers;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.LaneUse;
import io.s3integrity.verify.VerifyingInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each way of asking for lanes gets them. */
@Tag("lanes")
class LaneUseTest {
  private static final byte[] CONTENT = Bytes.random(200_000, 1);

  @Test
  void byHashers() throws Exception {
    LaneUse.assertUsedBy(() -> Traffic.inStep(Md5Lanes.create()::newHasher, 5));
  }

  @Test
  void byAGate() throws Exception {
    S3Gate gate = S3Gate.withoutAuthentication().withMd5Lanes();
    var headers = Headers.of(Map.of("content-length", Integer.toString(CONTENT.length)));
    LaneUse.assertUsedBy(
        () -> {
          List<VerifyingInputStream> uploads = new ArrayList<>();
          for (int i = 0; i < 8; i++) {
            var put = (PutCall) gate.admit("PUT", "/bucket/key", headers);
            uploads.add(put.open(Bytes.stream(CONTENT)));
            uploads.get(i).skipNBytes(CONTENT.length / 2);
          }
          for (VerifyingInputStream upload : uploads) {
            upload.readAllBytes();
            assertThat(upload.result().etag()).hasToString(DigestUtils.md5Hex(CONTENT));
          }
        });
  }

  @Test
  void byAFilesParts(@TempDir Path dir) throws Exception {
    Path file = Files.write(dir.resolve("file"), new byte[40 << 20]);
    LaneUse.assertUsedBy(() -> FileHasher.create().withThreads(1).hashParts(file, 5 << 20));
  }
}
