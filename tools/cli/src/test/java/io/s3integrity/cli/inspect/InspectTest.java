package io.s3integrity.cli.inspect;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.InstanceOfAssertFactories.LIST;

import io.s3integrity.cli.Run;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Recording;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class InspectTest {
  private static final Recording SIGNED = Recording.named("java2-sync-signed-trailer-crc32-gzip");
  private static final String HELLO =
      "PUT /b/k HTTP/1.1¦Content-Length: 5¦x-amz-checksum-crc32: NhCmhg==¦¦hello";

  @ParameterizedTest
  @MethodSource("io.s3integrity.testing.Recording#all")
  void verifiesARecordingAndRefusesItsDamagedForms(Recording recording) throws IOException {
    Run run =
        Run.withInput(
            recording.bytes(), "inspect", "-", "--json", "--secret-key", Recording.SECRET);
    assertThat(run.status()).isZero();
    assertThat(run.json())
        .containsEntry("verdict", "verified")
        .containsEntry("etag", recording.md5Hex())
        .containsEntry("size", (int) recording.size());
    for (byte[] body : recording.damagedBodies().values()) {
      assertThat(
              Run.withInput(
                      recording.withBody(body), "inspect", "-", "--secret-key", Recording.SECRET)
                  .status())
          .isEqualTo(1);
    }
  }

  @Test
  void saysWhetherSignaturesWereChecked() {
    assertThat(Run.withInput(SIGNED.bytes(), "inspect", "-").out())
        .contains("signatures  not checked", "trailing checksum matches", SIGNED.checksum());
    assertThat(
            Run.withInput(SIGNED.bytes(), "inspect", "-", "--secret-key", Recording.SECRET).out())
        .contains("every chunk signature")
        .doesNotContain("not checked");
    assertThat(Run.withInput(SIGNED.bytes(), "inspect", "-", "--secret-key", "hunter2").out())
        .contains("403", "SignatureDoesNotMatch")
        .doesNotContain("hunter2");
  }

  @Test
  void checksTheRequestsOwnSignatureIfAsked() throws IOException {
    assertThat(authenticate(SIGNED.bytes(), Recording.SECRET, "--json").json())
        .containsEntry("verdict", "verified")
        .containsEntry("signer", "test")
        .extractingByKey("checks", LIST)
        .contains("REQUEST_SIGNATURE", "CHUNK_SIGNATURES");
    assertThat(authenticate(Recording.named("bun-unsigned").bytes(), Recording.SECRET).out())
        .contains("the request's signature is right", "a changed byte would pass");
    assertThat(authenticate(Bytes.wire(HELLO), "s").out()).contains("AccessDenied");

    byte[] moved = Bytes.flip(SIGNED.bytes(), "PUT /".length());
    assertThat(Run.withInput(moved, "inspect", "-", "--secret-key", Recording.SECRET).status())
        .isZero();
    assertThat(authenticate(moved, Recording.SECRET).status()).isEqualTo(1);
  }

  @Test
  void showsWhatAWrongSignatureShouldHaveSigned() throws IOException {
    Map<String, Object> json = authenticate(SIGNED.bytes(), "hunter2", "--json").json();
    String canonical = (String) json.get("canonicalRequest");
    assertThat(canonical).startsWith("PUT\n" + SIGNED.target() + "\n").endsWith(SIGNED.mode());
    assertThat((String) json.get("stringToSign"))
        .startsWith("AWS4-HMAC-SHA256\n")
        .endsWith(DigestUtils.sha256Hex(canonical));
    assertThat(authenticate(SIGNED.bytes(), "hunter2").out())
        .contains("\n" + canonical + "\n", "\n" + json.get("stringToSign") + "\n")
        .doesNotContain("hunter2");

    byte[] badChunk = SIGNED.withBody(SIGNED.damagedBodies().get("first signature"));
    assertThat(authenticate(badChunk, Recording.SECRET).out())
        .contains("\nAWS4-HMAC-SHA256-PAYLOAD\n")
        .doesNotContain("canonical request");
  }

  private static Run authenticate(byte[] request, String secret, String... more) {
    Stream<String> args = Stream.of("inspect", "-", "--authenticate", "--secret-key", secret);
    return Run.withInput(request, Stream.concat(args, Stream.of(more)).toArray());
  }

  @Test
  void showsExpectedAndActual() throws IOException {
    Run run =
        Run.withInput(Bytes.wire(HELLO.replace("NhCmhg", "AAAAAA")), "inspect", "--json", "-");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.json())
        .containsAllEntriesOf(
            Map.of(
                "verdict",
                "refused",
                "status",
                400,
                "code",
                "BadDigest",
                "expected",
                "AAAAAA==",
                "actual",
                "NhCmhg=="));
  }

  @Test
  void strictRefusesShortChunks() {
    byte[] request = Recording.named("js3-small-chunks-unsigned-trailer-crc32c").bytes();
    assertThat(Run.withInput(request, "inspect", "-", "--strict").out())
        .contains("InvalidChunkSizeError");
  }

  @Test
  void aCutRequestIsRefused() {
    for (int length = HELLO.indexOf('¦') + 2; length < Bytes.wire(HELLO).length; length++) {
      assertThat(Run.withInput(Arrays.copyOf(Bytes.wire(HELLO), length), "inspect", "-").status())
          .as("cut at %d", length)
          .isEqualTo(1);
    }
  }

  @Test
  void takesARequestAsAnEditorSavesIt() {
    String typed = "\uFEFF" + HELLO.replace("¦", "\n") + "\n";
    assertThat(Run.withInput(typed.getBytes(UTF_8), "inspect", "-"))
        .isEqualTo(Run.withInput(Bytes.wire(HELLO), "inspect", "-"));
  }

  @Test
  void saysWhatItLeftOutOrCouldNotCheck() {
    assertThat(Run.withInput(Bytes.wire(HELLO + HELLO), "inspect", "-").err())
        .contains("more follows");
    assertThat(Run.withInput(Recording.named("bun-unsigned").bytes(), "inspect", "-").out())
        .contains("no digest was checked");
  }

  @Test
  void usageAndInputErrorsAreOneLine(@TempDir Path directory) {
    Run.of("inspect", "-").assertUsageError("no HTTP request");
    Run.of("inspect", directory.resolve("none")).assertUsageError("No such file");
    Run.of("inspect", directory).assertUsageError("directory");
    Run.of("inspect").assertUsageError("FILE");
    Run.of().assertUsageError("subcommand");
    Run.of("inspect", "-", "--authenticate").assertUsageError("needs --secret-key");
    Run.of("serve", "--authenticate").assertUsageError("needs --access-key");
    Run.of("serve", "--access-key", "k").assertUsageError("needs --authenticate");
    Run.of("serve", "--authenticate", "--access-key", "a/b").assertUsageError("a slash");
    Run.of("serve", "--authenticate", "--access-key", "k", "--secret-key", "")
        .assertUsageError("--secret-key cannot be empty");
    Run.of("serve", "--domain", "a b").assertUsageError("--domain: 'a b' is no domain");
    Run.of("serve", "--port", "70000").assertUsageError("--port");
  }
}
