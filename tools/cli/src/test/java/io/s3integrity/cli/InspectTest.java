package io.s3integrity.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Recording;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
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
    Run.of("serve", "--port", "70000").assertUsageError("--port");
  }
}
