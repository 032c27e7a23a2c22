package io.s3integrity.cli.check;

import static io.s3integrity.cli.check.Uploaded.MIB;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.cli.Run;
import io.s3integrity.testing.Bytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a saved listing proves beyond each object's own ETag. */
class CheckEvidenceTest {
  private static final Uploaded TWO_PARTS = Uploaded.inParts(8 * MIB, 100);
  private static final String NO_MD5 = DigestUtils.md5Hex("a key");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anotherObjectsPartSizeProvesDamageWhereverItIsListed(boolean witnessIsFirst)
      throws IOException {
    String witness = store("good", Uploaded.inParts(8 * MIB, 8 * MIB, 5));
    String damaged = store("bad", TWO_PARTS) + store("small", Uploaded.inParts(5));
    Files.write(folder.resolve("bad"), Bytes.flip(TWO_PARTS.content(), 77));
    String listing = witnessIsFirst ? witness + damaged : damaged + witness;
    Run run = check(listing);
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out().lines()).hasSize(3);
    assertThat(run.out())
        .startsWith("mismatch     bad: expected ETag " + TWO_PARTS.etag())
        .contains("with part size 8 MiB (8388608 bytes), which is that of good\n")
        .endsWith(
            """
            part size 8 MiB (8388608 bytes) matched 1 object
            2 match, 1 mismatch, 0 missing, 0 extra, 0 cannot-tell
            """);
    assertThat(check(listing, "--json").jsonLines())
        .extracting(line -> line.get("key") + " " + line.get("partSize"))
        .isEqualTo(
            witnessIsFirst
                ? List.of("good 8388608", "bad null", "small null")
                : List.of("bad null", "small null", "good 8388608"));
  }

  @Test
  void aPartSizeThatGivesAnotherCountProvesNothing() throws IOException {
    String listing =
        store("unequal", Uploaded.inParts(5 * MIB + 1, 5 * MIB, 3)) + store("good", TWO_PARTS);
    Run run = check(listing);
    assertThat(run.out()).startsWith("cannot-tell  unequal").contains("1 match, 0 mismatch");
    assertThat(run.status()).isEqualTo(3);
  }

  @Test
  void aSizeThatOnlyALaterObjectRevealsIsTriedBeforeTheVerdict() throws IOException {
    // A search finds the even split of 14 bytes and of 12, and neither 7 nor 6 in 10.
    String listing =
        store("odd", Uploaded.inParts(7, 3))
            + store("sixes", Uploaded.inParts(6, 6))
            + store("sevens", Uploaded.inParts(7, 7));
    assertThat(check(listing).out())
        .contains("part size 7 bytes matched 2 objects", "3 match, 0 mismatch");
  }

  /** The file is intact, and the ETag is no MD5 of it. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      {"Key":"f","ETag":"00000000000000000000000000000000-1"}                     | cannot-tell
      {"Key":"f","ETag":"OPAQUE","StorageClass":"EXPRESS_ONEZONE"}                | cannot-tell
      {"key":"s3://b/f","etag":"OPAQUE","type":"file","size":5,"storage_class":"EXPRESS_ONEZONE"} | cannot-tell
      {"Key":"f","ETag":"OPAQUE","ServerSideEncryption":"aws:kms:dsse"}           | cannot-tell
      {"Key":"f","ETag":"OPAQUE","SSECustomerAlgorithm":"AES256"}                 | cannot-tell
      {"Key":"f","ETag":"OPAQUE","ServerSideEncryption":"AES256"}                 | mismatch
      {"Key":"f","ETag":"OPAQUE","StorageClass":"GLACIER"}                        | mismatch
      {"name":"f","type":"file","etag":"OPAQUE","metadata":{"X-Amz-Server-Side-Encryption":"aws:kms"}} | cannot-tell
      {"name":"f","type":"file","etag":"OPAQUE","encryption":{"type":"SSE-KMS"}}  | cannot-tell
      {"name":"f","type":"file","etag":"OPAQUE","metadata":{"X-Amz-Meta-Server-Side-Encryption":"aws:kms"}} | mismatch
      {"name":"f","type":"file","etag":"OPAQUE","checksum":{"CRC32":"NhCmhg=="}}  | match
      {"name":"f","type":"file","etag":"OPAQUE","checksum":{"CRC32":"AAAAAA=="}}  | mismatch
      {"name":"f","type":"file","etag":"OPAQUE","checksum":{"CRC32":"NhCmhg=="},"metadata":{"X-Amz-Server-Side-Encryption":"aws:kms"}} | match
      {"name":"f","type":"file","etag":"OPAQUE","checksum":{"CRC32":"NhCmhg=="},"metadata":{"Content-Type":"a/b"}} | mismatch
      {"name":"f","type":"file","etag":"OPAQUE","checksum":{"CRC99":"NhCmhg=="}}  | mismatch
      {"Contents":[{"Key":"f","ETag":"OPAQUE","Checksum":{"ChecksumCRC32":"NhCmhg=="}}]} | match
      Key,ETag,EncryptionStatus,ChecksumCRC32¦f,OPAQUE,SSE-KMS,NhCmhg==           | match
      Key,ETag,EncryptionStatus,ChecksumCRC32¦f,OPAQUE,NOT-SSE,NhCmhg==           | mismatch
      Key,ETag,EncryptionStatus,ChecksumCRC32¦f,OPAQUE,SSE-S3,NhCmhg==            | mismatch
      Key,MD5,ChecksumCRC32¦f,OPAQUE,NhCmhg==                                     | mismatch
      Key,ETag,ChecksumCRC32¦f,OPAQUE,3610A686                                    | match
      """)
  void anETagThatIsNoMd5IsNoSignOfDamage(String listing, String verdict) throws IOException {
    Files.writeString(folder.resolve("f"), "hello");
    String filled = listing.replace("OPAQUE", NO_MD5).replace('¦', '\n') + "\n";
    assertThat(check(filled, "--json").json()).containsEntry("verdict", verdict);
    Files.writeString(folder.resolve("f"), "jello");
    assertThat(check(filled, "--json").json().get("verdict"))
        .isEqualTo(verdict.equals("match") ? "mismatch" : verdict);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      "checksum":{"CRC32":"WHOLE"}                                  | mismatch
      "checksum":{"CRC32":"COMPOSITE-2"}                            | cannot-tell
      "ChecksumCRC32":"WHOLE","ChecksumType":"FULL_OBJECT"          | mismatch
      "ChecksumCRC32":"COMPOSITE","ChecksumType":"composite"        | cannot-tell
      "Checksum":{"ChecksumCRC32":"WHOLE"}                          | cannot-tell
      "Checksum":{"ChecksumCRC32":"COMPOSITE"}                      | cannot-tell
      """)
  void aChecksumOfEitherTypeProvesAnEncryptedObjectInParts(String members, String ifDamaged)
      throws IOException {
    String listing =
        "{\"name\":\"f\",\"type\":\"file\",\"size\":%d,\"etag\":\"%s-2\",%s}"
            .formatted(TWO_PARTS.size(), NO_MD5, members)
            .replace("WHOLE", TWO_PARTS.wholeCrc32())
            .replace("COMPOSITE", TWO_PARTS.composite(Uploaded::crc32));
    Files.write(folder.resolve("f"), TWO_PARTS.content());
    assertThat(check(listing, "--json").json()).containsEntry("verdict", "match");
    Files.write(folder.resolve("f"), Bytes.flip(TWO_PARTS.content(), 0));
    assertThat(check(listing, "--json").json()).containsEntry("verdict", ifDamaged);
    assertThat(check(listing, "--json", "--part-size=8MiB").json())
        .containsEntry("verdict", "mismatch");
  }

  @Test
  void aBatchReportsChecksumOutweighsTheETagOfTheUpload() throws IOException {
    Files.writeString(folder.resolve("f"), "hello");
    Files.writeString(folder.resolve("locked"), "hello");
    String report =
        """
        b,f,,succeeded,200,,"{""checksum_base64"":""AAAAAA=="",""etag"":""%s"",""checksumAlgorithm"":""CRC32""}"
        b,locked,,failed,403,AccessDenied,"Access Denied, {sorry}"
        """;
    assertThat(check(report.formatted(DigestUtils.md5Hex("hello"))).out())
        .contains("mismatch     f: expected CRC32 AAAAAA==", "cannot-tell  locked");
    for (String unusable : List.of("SHA3", "SHA256")) {
      assertThat(
              check(report.formatted(DigestUtils.md5Hex("hello")).replace("CRC32", unusable)).out())
          .contains("0 match, 0 mismatch");
    }
  }

  @Test
  void aTerminalShowsThatOtherPartSizesAreTried(@TempDir Path other) throws IOException {
    Path listing = Files.writeString(other.resolve("listing"), store("f", TWO_PARTS));
    String[] command = {"check", listing.toString(), folder.toString(), "--part-size=8MiB"};
    assertThat(Run.in(Map.of(), true, command).err()).doesNotContain("trying");
    Files.write(folder.resolve("f"), Bytes.flip(TWO_PARTS.content(), 0));
    assertThat(Run.in(Map.of(), true, command).err()).contains("trying other part sizes for f");
  }

  private String store(String key, Uploaded object) throws IOException {
    Files.write(folder.resolve(key), object.content());
    return "{\"Key\":\"%s\",\"Size\":%d,\"ETag\":\"%s\"}\n"
        .formatted(key, object.size(), object.etag());
  }

  private Run check(String listing, Object... options) {
    return Run.withInput(
        listing.getBytes(UTF_8),
        Stream.concat(Stream.of("check", "-", folder), Stream.of(options)).toArray());
  }
}
