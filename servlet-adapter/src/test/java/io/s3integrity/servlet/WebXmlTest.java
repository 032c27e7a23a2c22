package io.s3integrity.servlet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Client;
import io.s3integrity.testing.Recording;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.apache.catalina.Context;
import org.apache.catalina.LifecycleException;
import org.apache.catalina.startup.Tomcat;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.tomcat.util.scan.StandardJarScanner;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The filter as a container makes it from a deployment descriptor, below a context path. */
@Tag("slow")
public class WebXmlTest {
  private static final Recording SIGNED = Recording.named("java2-sync-signed-trailer-crc32-gzip");

  /** Answers with the MD5 of what it read, and has a size limit of its own. */
  public static class Storage extends HttpServlet {
    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      if (request.getContentLengthLong() < 1 << 20) {
        response.setHeader("md5", DigestUtils.md5Hex(request.getInputStream()));
      } else {
        response.setStatus(409);
      }
    }
  }

  @TempDir Path scratch;
  private final Tomcat tomcat = new Tomcat();
  private final List<String> logged = new CopyOnWriteArrayList<>();
  private final Logger logs = Logger.getLogger("org.apache.catalina");
  private final Handler listener =
      new Handler() {
        @Override
        public void publish(LogRecord line) {
          logged.add(line.getThrown() == null ? line.getMessage() : line.getThrown().toString());
        }

        @Override
        public void flush() {}

        @Override
        public void close() {}
      };

  @AfterEach
  void stop() throws LifecycleException {
    tomcat.stop();
    tomcat.destroy();
    logs.removeHandler(listener);
    logs.setUseParentHandlers(true);
    logs.setLevel(null);
  }

  @Test
  void withoutParametersItChecksAllButSignaturesAndSizeAndSaysSoOnce() throws Exception {
    deploy(Map.of());
    assertThat(send(SIGNED.bytes()).headers())
        .containsEntry("md5", DigestUtils.md5Hex(SIGNED.body()));
    assertThat(sendDamaged("payload")).isEqualTo("400 BadDigest");
    assertThat(sendDamaged("last signature")).isEqualTo("200");
    try (var client = new Client(endpoint())) {
      assertThat(client.head("PUT /s3/b/k", 1L << 40, "Expect: 100-continue").read().status())
          .isEqualTo(409);
    }
    assertThat(logged).filteredOn(line -> line.contains("leaves all signatures")).hasSize(1);
  }

  @Test
  void parametersGiveItAKeyABoundAndAProfile() throws Exception {
    deploy(Map.of("secretKey", "\n  testsecret\n", "maxSize", " 9999", "profile", "Strict"));
    assertThat(send(SIGNED.bytes()).outcome()).isEqualTo("200");
    assertThat(sendDamaged("last signature")).isEqualTo("403 SignatureDoesNotMatch");
    assertThat(Client.call(endpoint(), "PUT /s3/b/k", new byte[10_000]).outcome())
        .isEqualTo("400 EntityTooLarge");
    assertThat(Client.call(endpoint(), "POST /s3/b?delete", new byte[1]).outcome())
        .isEqualTo("400 InvalidRequest");
    assertThat(logged).noneMatch(line -> line.contains("IntegrityFilter"));
  }

  @ParameterizedTest
  @CsvSource({
    "secretkey, hush, 'secretkey is unknown. The parameters are profile, maxSize, secretKey'",
    "secretKey, ' ', secretKey is empty",
    "maxSize, 5GB, maxSize has to be a number of bytes",
    "maxSize, -1, maxSize has to be a number of bytes",
    "profile, hush, profile has to be compatible or strict"
  })
  void aWrongParameterStopsTheApplication(String name, String value, String complaint)
      throws Exception {
    assertThat(deploy(Map.of(name, value)).getState().isAvailable()).isFalse();
    assertThat(logged)
        .anyMatch(line -> line.contains(complaint))
        .noneMatch(line -> line.contains("hush"));
  }

  private Context deploy(Map<String, String> parameters) throws IOException, LifecycleException {
    Path application = scratch.resolve("application");
    Files.writeString(
        Files.createDirectories(application.resolve("WEB-INF")).resolve("web.xml"),
        """
        <web-app xmlns="https://jakarta.ee/xml/ns/jakartaee" version="6.0" metadata-complete="true">
          <filter>
            <filter-name>s3</filter-name>
            <filter-class>io.s3integrity.servlet.IntegrityFilter</filter-class>
            %s
          </filter>
          <filter-mapping><filter-name>s3</filter-name><url-pattern>/*</url-pattern></filter-mapping>
          <servlet><servlet-name>s</servlet-name><servlet-class>%s</servlet-class></servlet>
          <servlet-mapping><servlet-name>s</servlet-name><url-pattern>/*</url-pattern></servlet-mapping>
        </web-app>
        """
            .formatted(
                parameters.entrySet().stream()
                    .map(
                        each ->
                            "<init-param><param-name>%s</param-name><param-value>%s</param-value></init-param>"
                                .formatted(each.getKey(), each.getValue()))
                    .collect(joining()),
                Storage.class.getName()));
    logs.setLevel(Level.INFO);
    logs.setUseParentHandlers(false);
    logs.addHandler(listener);
    tomcat.setBaseDir(scratch.toString());
    tomcat.setPort(0);
    tomcat.getConnector().setProperty("address", "127.0.0.1");
    tomcat.setAddDefaultWebXmlToWebapp(false);
    Context context = tomcat.addWebapp("/s3", application.toString());
    ((StandardJarScanner) context.getJarScanner()).setScanClassPath(false);
    tomcat.start();
    return context;
  }

  private String sendDamaged(String damage) throws IOException {
    return send(SIGNED.withBody(SIGNED.damagedBodies().get(damage))).outcome();
  }

  private Client.Response send(byte[] request) throws IOException {
    try (var client = new Client(endpoint())) {
      return client
          .write(Bytes.text(request).replaceFirst("/", "/s3/").getBytes(ISO_8859_1))
          .read();
    }
  }

  private URI endpoint() {
    return URI.create("http://127.0.0.1:" + tomcat.getConnector().getLocalPort());
  }
}
