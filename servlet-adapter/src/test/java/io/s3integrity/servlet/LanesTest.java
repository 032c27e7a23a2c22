package io.s3integrity.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.testing.Await;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Client;
import io.s3integrity.testing.LaneUse;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The build runs it a second time, with the vector module. */
@Tag("lanes")
class LanesTest extends OnEachContainer {
  private static final int UPLOADS = 5;
  private static final int HALF = 100_000;

  @Test
  void aBuilderThatAsksForLanesGetsThem() throws Exception {
    APP.filter = IntegrityFilter.builder(Application.POLICY).md5Lanes().build();
    LaneUse.assertUsedBy(LanesTest::sendSideBySide);
  }

  @Test
  void aGateThatAsksForLanesGetsThem() throws Exception {
    APP.filter = IntegrityFilter.builder(Application.GATE.withMd5Lanes()).build();
    LaneUse.assertUsedBy(LanesTest::sendSideBySide);
  }

  private static void sendSideBySide() throws Exception {
    var halfRead = new AtomicInteger();
    APP.servlet =
        (request, response) -> {
          InputStream payload = request.getInputStream();
          payload.readNBytes(HALF);
          halfRead.incrementAndGet();
          payload.transferTo(OutputStream.nullOutputStream());
          IntegrityFilter.responseHeaders(request).forEach(response::setHeader);
        };
    List<Client> clients = new ArrayList<>();
    for (int i = 0; i < UPLOADS; i++) {
      clients.add(
          new Client(endpoint())
              .head("PUT /bucket/key", 2 * HALF)
              .write(Arrays.copyOf(content(i), HALF)));
    }
    Await.until(() -> halfRead.get() == UPLOADS);
    for (int i = 0; i < UPLOADS; i++) {
      try (Client client = clients.get(i)) {
        assertThat(client.write(Arrays.copyOfRange(content(i), HALF, 2 * HALF)).read().headers())
            .containsEntry("etag", '"' + DigestUtils.md5Hex(content(i)) + '"');
      }
    }
  }

  private static byte[] content(int upload) {
    return Bytes.random(2 * HALF, upload);
  }
}
