package io.s3integrity.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Client;
import io.s3integrity.testing.Form;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A container in a process of its own, with 64 MiB of heap. */
@Tag("slow")
@Timeout(300)
class SmallHeapTest {
  enum Way {
    DECODING,
    AS_SENT,
    FORM
  }

  public static void main(String[] args) throws Exception {
    var application = new Application();
    application.filter =
        switch (Way.valueOf(args[2])) {
          case DECODING -> application.filter;
          case AS_SENT -> new IntegrityFilter();
          case FORM -> IntegrityFilter.builder(Application.GATE).build();
        };
    application.servlet =
        (request, response) -> {
          request.getInputStream().transferTo(OutputStream.nullOutputStream());
          IntegrityFilter.responseHeaders(request).forEach(response::setHeader);
        };
    System.out.println(Container.valueOf(args[0]).start(application, Path.of(args[1])).endpoint());
    // The input ends when the test's process does.
    System.in.transferTo(OutputStream.nullOutputStream());
    System.exit(0);
  }

  @ParameterizedTest
  @CsvSource({"TOMCAT, DECODING", "JETTY, DECODING", "JETTY, AS_SENT", "TOMCAT, FORM"})
  void takesAGibibyteInOneChunk(Container container, Way way, @TempDir Path scratch)
      throws Exception {
    Process server =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx64m",
                "-cp",
                System.getProperty("java.class.path"),
                SmallHeapTest.class.getName(),
                container.name(),
                scratch.toString(),
                way.name())
            .start();
    try (var client = new Client(URI.create(server.inputReader().readLine()))) {
      boolean isForm = way == Way.FORM;
      byte[] before = Bytes.wire(isForm ? Form.anonymous().beforeFile() : "40000000¦");
      byte[] after = Bytes.wire(isForm ? Form.afterFile() : "¦0¦¦");
      long length = before.length + (1L << 30) + after.length;
      if (isForm) {
        client.head("POST /b", length, "Content-Type: " + Form.TYPE);
      } else {
        client.head(
            "PUT /b/k",
            length,
            "x-amz-content-sha256: STREAMING-UNSIGNED-PAYLOAD-TRAILER",
            "x-amz-decoded-content-length: " + (1 << 30));
      }
      client.write(before);
      MessageDigest md5 = DigestUtils.getMd5Digest();
      byte[] mebibyte = Bytes.random(1 << 20, 1);
      for (int i = 0; i < 1024; i++) {
        client.write(mebibyte);
        md5.update(mebibyte);
      }
      assertThat(client.write(after).read().headers())
          .containsEntry("etag", '"' + HexFormat.of().formatHex(md5.digest()) + '"');
    } finally {
      server.destroyForcibly().waitFor();
    }
  }
}
