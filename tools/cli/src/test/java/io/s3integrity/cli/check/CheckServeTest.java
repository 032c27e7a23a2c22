package io.s3integrity.cli.check;

import static io.s3integrity.cli.check.Uploaded.MIB;
import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.auth.KeyLookup;
import io.s3integrity.cli.Run;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.server.ExampleServer;
import io.s3integrity.testing.Bytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.CompletedPart;

/** {@code check s3://} against the example server, with objects that the AWS SDK has uploaded. */
@EnabledOnOs(OS.LINUX)
@ExtendWith(LocalAws.class)
class CheckServeTest {
  private static final Map<String, Uploaded> SHAPES =
      Map.of(
          "one part", Uploaded.inParts(1000),
          "even+", Uploaded.inParts(5 * MIB, 99),
          "odd é%41", Uploaded.inParts(5 * MIB + 12_345, 7),
          "unequal\n?#&", Uploaded.inParts(5 * MIB + 1, 6 * MIB + 77, 1000),
          "empty last", Uploaded.inParts(5 * MIB + 9, 0));

  @TempDir Path folder;

  @Test
  void everyIntactObjectMatchesAndEveryChangedByteIsAMismatch(@TempDir Path store)
      throws IOException {
    var keys = KeyLookup.of(LocalAws.KEY, LocalAws.SECRET);
    try (var server =
            ExampleServer.start(0, store, UploadPolicy.compatible(), Duration.ofMinutes(1), keys);
        var s3 =
            S3Client.builder()
                .endpointOverride(server.endpoint())
                .region(Region.US_EAST_1)
                .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED)
                .build()) {
      s3.createBucket(request -> request.bucket("bucket"));
      Map<String, Uploaded> files = new TreeMap<>();
      for (Map.Entry<String, Uploaded> shape : SHAPES.entrySet()) {
        for (String algorithm : new String[] {null, "CRC32", "CRC32C", "SHA256"}) {
          String name = shape.getKey() + algorithm;
          upload(s3, "d/" + name, shape.getValue(), algorithm);
          files.put(name, shape.getValue());
          Files.write(folder.resolve(name), shape.getValue().content());
        }
      }
      Object[] command = {
        "check",
        "s3://bucket/d",
        folder,
        "--endpoint-url",
        server.endpoint(),
        "--region=us-east-1",
        "--fail-on-extra"
      };
      Run intact = Run.of(command);
      assertThat(intact.out())
          .contains("part size 5255225 bytes matched 4 objects")
          .endsWith("20 match, 0 mismatch, 0 missing, 0 extra, 0 cannot-tell\n");
      assertThat(intact.err() + intact.status()).isEqualTo("0");

      for (Map.Entry<String, Uploaded> file : files.entrySet()) {
        byte[] content = file.getValue().content();
        Files.write(folder.resolve(file.getKey()), Bytes.flip(content, content.length - 1));
      }
      Run damaged = Run.of(command);
      assertThat(damaged.out())
          .contains("&SHA256: the SHA256 differs in part 3 (bytes 11534414-11535413)")
          .endsWith("0 match, 20 mismatch, 0 missing, 0 extra, 0 cannot-tell\n");
      assertThat(damaged.err() + damaged.status()).isEqualTo("1");
    }
  }

  private static void upload(S3Client s3, String key, Uploaded content, String algorithm) {
    String id =
        s3.createMultipartUpload(
                r ->
                    r.bucket("bucket")
                        .key(key)
                        .checksumAlgorithm(algorithm)
                        .checksumType("CRC32C".equals(algorithm) ? "FULL_OBJECT" : null))
            .uploadId();
    List<CompletedPart> parts = new ArrayList<>();
    for (byte[] part : content.parts()) {
      // S3 allows gaps in the numbers only without a checksum.
      int number = algorithm == null ? 2 * parts.size() + 2 : parts.size() + 1;
      var sent =
          s3.uploadPart(
              r ->
                  r.bucket("bucket")
                      .key(key)
                      .uploadId(id)
                      .partNumber(number)
                      .checksumAlgorithm(algorithm),
              RequestBody.fromBytes(part));
      parts.add(
          CompletedPart.builder()
              .partNumber(number)
              .eTag(sent.eTag())
              .checksumCRC32(sent.checksumCRC32())
              .checksumCRC32C(sent.checksumCRC32C())
              .checksumSHA256(sent.checksumSHA256())
              .build());
    }
    s3.completeMultipartUpload(
        r -> r.bucket("bucket").key(key).uploadId(id).multipartUpload(m -> m.parts(parts)));
  }
}
