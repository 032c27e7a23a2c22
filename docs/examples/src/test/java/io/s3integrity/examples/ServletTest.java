package io.s3integrity.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.call.S3Gate;
import io.s3integrity.call.StoredUpload;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.servlet.IntegrityFilter;
import io.s3integrity.servlet.PolicySource;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Client;
import io.s3integrity.testing.Recording;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.apache.catalina.LifecycleException;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ServletTest {
  private static final Recording UPLOAD = Recording.named("java2-sync-signed-trailer-crc32");

  private final UploadPolicy policy = UploadPolicy.compatible();
  private final S3Gate gate =
      S3Gate.authenticating(
          RequestAuthenticator.create().withoutClockChecks(),
          KeyLookup.of("test", Recording.SECRET));
  private LoopbackTomcat tomcat;
  private final List<String> stored = new CopyOnWriteArrayList<>();
  @TempDir Path base;

  class Uploads extends HttpServlet {
    @Override
    protected void doPut(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      stored.add(DigestUtils.md5Hex(request.getInputStream()));
      IntegrityFilter.responseHeaders(request).forEach(response::setHeader);
    }
  }

  @AfterEach
  void stop() throws LifecycleException {
    tomcat.close();
  }

  @Test
  void storesOnlyTheGoodUpload() throws Exception {
    start(this::register);

    assertThat(send(Bytes.wire("PUT /b/k HTTP/1.1¦Host: h¦Content-Length: 1¦¦x")).outcome())
        .isEqualTo("403 AccessDenied");
    assertThat(send(UPLOAD.withBody(UPLOAD.damagedBodies().get("payload"))).outcome())
        .isEqualTo("403 SignatureDoesNotMatch");
    assertThat(stored).isEmpty();
    assertThat(send(UPLOAD.bytes()).headers()).containsValue(UPLOAD.checksum());
    assertThat(stored).containsExactly(UPLOAD.md5Hex());
  }

  private void register(ServletContext context) {
    context
        .addFilter("s3", IntegrityFilter.builder(gate).build())
        .addMappingForUrlPatterns(EnumSet.allOf(DispatcherType.class), false, "/*");
  }

  @Test
  void withALookupOfUploads() throws Exception {
    var filter = IntegrityFilter.builder(gate).uploads(part -> findUpload(part.uploadId())).build();
    start(context -> context.addFilter("s3", filter).addMappingForUrlPatterns(null, false, "/*"));
    assertThat(
            send(Recording.named("java2-sync-uploadpart1-signed-trailer-crc32").bytes()).outcome())
        .isEqualTo("404 NoSuchUpload");
  }

  private static Optional<StoredUpload> findUpload(String id) {
    return Optional.ofNullable(Map.<String, StoredUpload>of().get(id));
  }

  @Test
  void withOptions() throws Exception {
    var authenticator = RequestAuthenticator.create().withoutClockChecks();
    KeyLookup keys = KeyLookup.of("test", Recording.SECRET);
    PolicySource policies =
        request ->
            Optional.of(
                request.getParameter("uploadId") == null ? policy.withSizeBounds(1, 4096) : policy);
    var filter = IntegrityFilter.builder(policies).authenticate(authenticator, keys).build();
    start(context -> context.addFilter("s3", filter).addMappingForUrlPatterns(null, false, "/*"));
    assertThat(send(UPLOAD.bytes()).outcome()).isEqualTo("400 EntityTooLarge");
    assertThat(send(Bytes.wire("GET / HTTP/1.1¦Host: h¦¦")).outcome())
        .isEqualTo("403 AccessDenied");
  }

  private void start(Consumer<ServletContext> setUp) throws LifecycleException {
    tomcat = new LoopbackTomcat(base, new Uploads(), setUp);
  }

  private Client.Response send(byte[] request) throws IOException {
    return tomcat.send(request);
  }
}
