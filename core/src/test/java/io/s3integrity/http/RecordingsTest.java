package io.s3integrity.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.Oracles;
import io.s3integrity.Outcome;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.SignatureMismatchException;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Recording;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class RecordingsTest {
  private static final SigningKey KEY = SigningKey.fromSecret(Recording.SECRET);
  private static final UploadPolicy POLICY = UploadPolicy.compatible().withSigningKey(KEY);

  static List<Recording> recordings() {
    assertThat(Recording.all()).hasSize(53);
    return Recording.all();
  }

  private static UploadRequest parse(Recording recording, UploadPolicy policy)
      throws IntegrityException {
    return UploadRequest.parse(
        recording.method(), recording.target(), Headers.of(recording.headers()), policy);
  }

  private static List<Outcome> bothFronts(UploadRequest upload, List<byte[]> pieces)
      throws IOException {
    return List.of(
        Outcome.pulled(upload.open(Bytes.stream(pieces))),
        Outcome.pushed(upload.newVerifier(), pieces));
  }

  @ParameterizedTest
  @MethodSource("recordings")
  void givesTheValuesOfItsManifestAtAnySplit(Recording recording) throws IOException {
    UploadRequest upload = parse(recording, POLICY);
    byte[] body = recording.body();
    assertThat(upload.checksSignatures()).isEqualTo(recording.isSigned());

    for (List<byte[]> pieces :
        List.of(
            List.of(body),
            Bytes.split(body, 1),
            Bytes.splitAtRandom(body, 1),
            Bytes.splitAtRandom(body, 2))) {
      for (Outcome outcome : bothFronts(upload, pieces)) {
        assertThat(outcome.failure()).isNull();
        assertThat(DigestUtils.md5Hex(outcome.bytes())).isEqualTo(recording.md5Hex());
        assertThat(outcome.result().size()).isEqualTo(recording.size());
        assertThat(outcome.result().etag()).hasToString(recording.md5Hex());
        if (recording.declaresChecksum()) {
          assertThat(upload.checksum(outcome.result()))
              .contains(
                  Checksum.parse(
                      ChecksumAlgorithm.valueOf(recording.algorithm()), recording.checksum()));
        } else if (recording.operation().equals("PutObject")) {
          assertThat(upload.checksum(outcome.result()))
              .contains(Oracles.checksum(ChecksumAlgorithm.CRC64NVME, outcome.bytes()));
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("recordings")
  void damageAndCutsAreRefusedBeforeTheLastByte(Recording recording) throws IOException {
    UploadRequest upload = parse(recording, POLICY);
    byte[] body = recording.body();
    Map<String, byte[]> damaged = recording.damagedBodies();
    if (upload.size().isPresent() || upload.mode().isChunked()) {
      damaged.put("cut in half", Arrays.copyOf(body, body.length / 2));
      damaged.put("cut by one", Arrays.copyOf(body, body.length - 1));
    }
    if (recording.hasHeader("content-length")) {
      damaged.put("cut by two", Arrays.copyOf(body, body.length - 2));
    }
    for (Map.Entry<String, byte[]> each : damaged.entrySet()) {
      for (Outcome outcome : bothFronts(upload, List.of(each.getValue()))) {
        assertThat(outcome.summary(upload.size().orElse(Long.MAX_VALUE)))
            .as(each.getKey())
            .matches("40[03] \\w+");
      }
    }
  }

  @Test
  void strictRefusesOnlyWhatS3Would() throws IOException {
    Map<String, String> refused = new HashMap<>();
    for (Recording recording : recordings()) {
      try (var in =
          parse(recording, UploadPolicy.strict().withSigningKey(KEY))
              .open(Bytes.stream(recording.body()))) {
        in.transferTo(OutputStream.nullOutputStream());
      } catch (IntegrityException e) {
        refused.put(recording.name(), e.code());
      }
    }
    assertThat(refused)
        .containsOnly(
            entry("botocore-unsigned-trailer-crc32-unknown-length.http", "MissingContentLength"),
            entry("curl-sigv4-no-content-sha256.http", "InvalidRequest"),
            entry("curl-sigv4-unsigned-http-chunked.http", "NotImplemented"),
            entry("js3-buffer-hex-md5-as-content-md5.http", "InvalidRequest"),
            entry("js3-small-chunks-unsigned-trailer-crc32c.http", "InvalidChunkSizeError"),
            entry("js3-stream-unsigned-trailer-content-md5.http", "InvalidRequest"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"java2-sync-signed", "java2-sync-sigv4a-signed"})
  void signaturesNeedTheRightKeyOrAnExplicitSkip(String name) throws IOException {
    Recording recording = Recording.named(name);
    UploadPolicy keyless = UploadPolicy.compatible();
    UploadRequest wrongKey =
        parse(recording, keyless.withSigningKey(SigningKey.fromSecret("other")));
    UploadRequest skipped = parse(recording, keyless.withoutSignatureChecks());
    UploadRequest lookedUp =
        parse(
            recording,
            keyless.withSigningKeys(id -> Optional.of(KEY).filter(key -> id.equals("test"))));

    assertThatThrownBy(() -> parse(recording, keyless))
        .hasMessageStartingWith("InvalidAccessKeyId")
        .message()
        .doesNotContain("Signature=");
    assertThatThrownBy(wrongKey.open(Bytes.stream(recording.body()))::readAllBytes)
        .isInstanceOf(SignatureMismatchException.class);
    assertThat(skipped.checksSignatures()).isFalse();
    assertThat(
            skipped
                .open(Bytes.stream(recording.damagedBodies().get("last signature")))
                .readAllBytes())
        .hasSize((int) recording.size());
    assertThat(lookedUp.open(Bytes.stream(recording.body())).readAllBytes())
        .hasSize((int) recording.size());
  }
}
