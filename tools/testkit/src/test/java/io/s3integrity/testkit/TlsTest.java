package io.s3integrity.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TlsTest {
  private static final String PASSWORD = "password";
  private static final String VALID = "VALID:SHA256,1";

  @TempDir static Path directory;
  private static Path bundle;
  private static BrokenServer server;

  @BeforeAll
  static void startWithASelfSignedCertificate() throws Exception {
    Path file = directory.resolve("keys.p12");
    String keytool = Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
    var builder = new ProcessBuilder(keytool, "-keystore", file.toString(), "-storepass", PASSWORD);
    builder
        .command()
        .addAll(
            List.of(
                "-genkeypair -alias a -keyalg EC -dname CN=test -ext san=ip:127.0.0.1".split(" ")));
    assertThat(builder.start().waitFor()).isZero();
    KeyStore keys = KeyStore.getInstance(file.toFile(), PASSWORD.toCharArray());
    bundle =
        Files.writeString(
            directory.resolve("ca.pem"),
            "-----BEGIN CERTIFICATE-----\r\n"
                + Base64.getMimeEncoder().encodeToString(keys.getCertificate("a").getEncoded())
                + "\r\n-----END CERTIFICATE-----\r\n");
    var managers = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    managers.init(keys, PASSWORD.toCharArray());
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(managers.getKeyManagers(), null, null);
    server = new BrokenServer(context.getServerSocketFactory());
  }

  @AfterAll
  static void stop() throws IOException {
    server.close();
  }

  @Test
  void aPrivateCaIsTrustedAndEarlyRefusalsAreRead() throws IOException {
    var contract = S3Contract.of(at("127.0.0.1").withCaBundle(bundle));
    for (int i = 0; i < 5; i++) {
      assertThat(contract.replay("MALFORMED_CONTENT_MD5:UNSIGNED,6000000,content-md5", line -> {}))
          .asString()
          .endsWith("PASSED");
    }
  }

  @Test
  void aConnectionIsCutInsideTls() throws IOException {
    List<String> lines = new ArrayList<>();
    var contract = S3Contract.of(at("127.0.0.1").withCaBundle(bundle));
    assertThat(contract.replay("CUT_OFF:UNSIGNED,1024", lines::add)).asString().endsWith("PASSED");
    assertThat(lines)
        .contains("* the connection ends 512 bytes before the body does")
        .anyMatch(line -> line.startsWith("< 400 IncompleteBody"));
  }

  @Test
  void anUnknownCaAndAnotherNameAreRefused() throws IOException {
    for (Endpoint endpoint : List.of(at("127.0.0.1"), at("localhost").withCaBundle(bundle))) {
      assertThatIOException()
          .isThrownBy(() -> S3Contract.of(endpoint).replay(VALID, line -> {}))
          .withMessageContaining("certificate is not trusted");
    }
  }

  @Test
  void aBundleNeedsACertificate() throws IOException {
    Path empty = Files.createFile(directory.resolve("empty.pem"));
    assertThatIOException()
        .isThrownBy(() -> at("127.0.0.1").withCaBundle(empty))
        .withMessageContaining("is no PEM file");
  }

  private static Endpoint at(String host) {
    return Endpoint.of(URI.create("https://" + host + ":" + server.port()), "id", "secret");
  }
}
