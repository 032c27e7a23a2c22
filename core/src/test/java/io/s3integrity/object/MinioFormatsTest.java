package io.s3integrity.object;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.s3integrity.Checksum;
import io.s3integrity.ETag;
import io.s3integrity.testing.Bytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MinioFormatsTest {
  private static final ETag MD5 = ETag.parse("25f9e794323b453885f5181f1b624d0b");
  private static final ETag SEALED =
      ETag.parse(
          "20000f00800102030405060708090a0b996eee78e7a5f80f9c3c14f17f5a94d3d07111d46950abc301a75382f963b155");

  private static byte[] hex(String spaced) {
    return HexFormat.of().parseHex(spaced.replace(" ", ""));
  }

  @ParameterizedTest
  @CsvSource({
    "08 cbf43926, y/Q5Jg==, 1, y/Q5Jg==,",
    "08 cbf43926, y/Q5Jg==, 2,,",
    "8102 ae8b14860a799888, rosUhgp5mIg=, 1, rosUhgp5mIg=, 8002 ae8b14860a799888",
    "c002 ae8b14860a799888 02, rosUhgp5mIg=, 1,, c006 ae8b14860a799888 02",
    "c801 e454548b 03 35153e4b 35153e4b 4c11cdf0, 5FRUiw==-3, 3, TBHN8A==,",
    "c805 a9211048 03 35153e4b 35153e4b 4c11cdf0, qSEQSA==, 1, NRU+Sw==,",
    "48 e454548b 03, 5FRUiw==-3, 1,,",
    "c804 a9211048 00, qSEQSA==, 1,,",
    "c805 a9211048 00, qSEQSA==, 1,, c804 a9211048 00",
    "c002 ae8b14860a799888 00, rosUhgp5mIg=, 1,, c006 ae8b14860a799888 00"
  })
  void readsAndWritesChecksumMetadata(
      String stored, String checksum, int partNumber, String part, String rewritten)
      throws IOException {
    MinioChecksum entry = MinioChecksum.fromBytes(hex(stored)).get(0);

    assertThat(entry.checksum()).hasToString(checksum);
    assertThat(entry.part(partNumber).map(Checksum::toString)).isEqualTo(Optional.ofNullable(part));
    assertThat(entry.toBytes()).isEqualTo(hex(rewritten == null ? stored : rewritten));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "08 cbf439",
        "20",
        "18 cbf43926",
        "48 e454548b 00",
        "c801 e454548b 03 35153e4b",
        "08 cbf43926 80"
      })
  void whatMinioSkipsSilentlyIsAnError(String stored) {
    assertThatThrownBy(() -> MinioChecksum.fromBytes(hex(stored)))
        .isInstanceOf(CorruptRecordException.class);
  }

  @Test
  void convertsRecordsThatMinioCanHold() throws IOException {
    var newer = IntegrityRecord.of(MD5, 9, MD5.md5());

    assertThat(MinioChecksum.of(Records.COMPOSITE).orElseThrow().toBytes())
        .isEqualTo(hex("c801 c299fbb6 02 3610a686 3a771143"));
    assertThat(MinioChecksum.of(Records.EMPTY)).isEmpty();
    assertThat(MinioChecksum.fromBytes(hex("48 e454548b 03 10 cbf43926"))).hasSize(2);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> MinioChecksum.of(newer))
        .withMessageContaining("cannot store MD5");
  }

  /** Sealed with Node's crypto module. */
  @Test
  void opensChaCha20Poly1305() throws IOException {
    String sealed =
        "20010f00800102030405060708090a0ba89f02854433d4c0748c32d69fe469518f7c8b3248add7f271bd852dc99bfd55";
    MinioSealer sealer = MinioSealer.of(new byte[32]);

    assertThat(sealer.openETag(ETag.parse(sealed))).isEqualTo(MD5);
    for (int i = 0; i < hex(sealed).length; i++) {
      ETag damaged = ETag.fromBytes(Bytes.flip(hex(sealed), i));
      assertThatThrownBy(() -> sealer.openETag(damaged)).isInstanceOf(CorruptRecordException.class);
    }
  }

  /** MinIO 2025-01-20 stored these for two SSE-C objects: "123456789", and 65540 bytes of "a". */
  @Test
  void opensWhatMinioSealed() throws IOException {
    var sealer =
        MinioSealer.of(hex("eb1344487e5ae25d443460cc4fcbb91d2093a8bfcba3dd7d942f33139407d61b"));
    String etag =
        "20000f00ce4b9d9070ed29940cfd97332a913219aabc70752a29e052811d0a31132eb3102019a142da69e171ada07e46";
    byte[] checksums =
        hex("20000400f43e3d59194846079cb1de7f885a1ac7dcc9d677ec72ce1a35a5d0dc9cb2ab530d");
    byte[] twoPackages = Files.readAllBytes(Path.of("src/test/resources/two-packages.dare"));
    byte[] itsKey = hex("46d41ae43518ed033e932c786dad3243d18914d71a4286eef87d06d76c4f901a");

    // The ETag that MinIO answered. Under SSE-C it had sealed no MD5 of the content.
    assertThat(MinioSealer.opaqueETag(ETag.parse(etag)))
        .hasToString("132eb3102019a142da69e171ada07e46");
    assertThat(sealer.openChecksums(checksums)).isEqualTo(hex("08 cbf43926"));
    assertThat(Bytes.text(DareCipher.open(twoPackages, itsKey))).isEqualTo("a".repeat(65540));
  }

  /** The SHA-256 checksums of over 2046 parts fill more than one package. */
  @ParameterizedTest
  @ValueSource(ints = {65536, 65537, 131072, 320_036})
  void longMetadataIsOpenedWholeOrNotAtAll(int length) throws IOException {
    MinioSealer sealer = MinioSealer.of(new byte[32]);
    byte[] metadata = Bytes.random(length, 1);
    byte[] sealed = sealer.sealChecksums(metadata);

    assertThat(sealer.openChecksums(sealed)).isEqualTo(metadata);
    for (int cut : List.of(0, sealed.length - 1, sealed.length + 1, length > 65536 ? 65568 : 40)) {
      assertThatThrownBy(() -> sealer.openChecksums(Arrays.copyOf(sealed, cut)))
          .isInstanceOf(CorruptRecordException.class);
    }
  }

  @Test
  void opensAndSealsEncryptedValues() throws IOException {
    MinioSealer sealer = MinioSealer.of(new byte[32]);
    byte[] metadata = hex("08 cbf43926");

    assertThat(sealer.openETag(SEALED)).isEqualTo(MD5);
    assertThat(MinioSealer.opaqueETag(SEALED)).hasToString("d07111d46950abc301a75382f963b155");
    assertThat(sealer.openETag(sealer.sealETag(MD5))).isEqualTo(MD5);
    assertThat(sealer.openChecksums(sealer.sealChecksums(metadata))).isEqualTo(metadata);
    assertThatThrownBy(() -> sealer.openChecksums(SEALED.toBytes()))
        .isInstanceOf(CorruptRecordException.class);
    assertThatThrownBy(() -> sealer.openChecksums(metadata))
        .isInstanceOf(CorruptRecordException.class);
    assertThatThrownBy(() -> MinioSealer.of(Bytes.random(32, 1)).openETag(SEALED))
        .hasMessageContaining("key is wrong");
  }
}
