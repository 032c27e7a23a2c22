package io.s3integrity.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.chunked.SigningKey;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.Headers;
import io.s3integrity.http.Operation;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Recording;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ServletTest {
  private final UploadPolicy policy =
      UploadPolicy.compatible().withSigningKey(SigningKey.fromSecret(Recording.SECRET));
  @TempDir Path directory;

  class Uploads extends HttpServlet {
    @Override
    protected void doPut(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      Map<String, List<String>> headers = new HashMap<>();
      for (String name : Collections.list(request.getHeaderNames())) {
        headers.put(name, Collections.list(request.getHeaders(name)));
      }
      String target =
          request.getRequestURI() + "?" + Objects.toString(request.getQueryString(), "");
      Path staged = Files.createTempFile(directory, "upload", null);
      try {
        var upload = UploadRequest.parse("PUT", target, Headers.ofLists(headers), policy);
        if (upload.operation() != Operation.PUT_OBJECT) {
          response.setStatus(501); // a copy, a part, tags and so on
          return;
        }
        try (var body =
            upload.open(request.getInputStream(), () -> Headers.of(request.getTrailerFields()))) {
          Files.copy(body, staged, StandardCopyOption.REPLACE_EXISTING);
          Files.move(staged, fileOf(request), StandardCopyOption.ATOMIC_MOVE);
          upload.responseHeaders(body.result()).forEach(response::setHeader);
        }
      } catch (IntegrityException e) {
        response.setStatus(e.status());
        response.setContentType("application/xml");
        response.getOutputStream().write(e.toXml().getBytes(UTF_8));
      } finally {
        Files.deleteIfExists(staged);
      }
    }
  }

  private Path fileOf(HttpServletRequest request) {
    return directory.resolve(DigestUtils.sha256Hex(request.getRequestURI()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"java2-sync-signed-trailer-crc32", "js3-file-unsigned-trailer-crc32"})
  void storesOnlyTheGoodUpload(String name, @TempDir Path base) throws Exception {
    Recording upload = Recording.named(name);
    var tomcat = new org.apache.catalina.startup.Tomcat();
    tomcat.setSilent(true);
    tomcat.setBaseDir(base.toString());
    tomcat.setPort(0);
    tomcat.getConnector().setProperty("address", "127.0.0.1");
    tomcat.addContext("", null);
    tomcat.addServlet("", "uploads", new Uploads()).addMapping("/*");
    tomcat.start();
    try {
      int port = tomcat.getConnector().getLocalPort();
      assertThat(send(port, upload.withBody(upload.damagedBodies().get("payload"))))
          .containsPattern("<Code>(BadDigest|SignatureDoesNotMatch)");
      assertThat(directory).isEmptyDirectory();
      assertThat(send(port, upload.bytes()))
          .contains("HTTP/1.1 200", upload.md5Hex(), upload.checksum());
      assertThat(directory).isDirectoryContaining(file -> file.toFile().length() == upload.size());
    } finally {
      tomcat.stop();
      tomcat.destroy();
    }
  }

  private static String send(int port, byte[] request) throws IOException {
    try (var socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      socket.getOutputStream().write(request);
      socket.shutdownOutput();
      return Bytes.text(socket.getInputStream().readAllBytes());
    }
  }
}
