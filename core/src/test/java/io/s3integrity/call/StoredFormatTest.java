package io.s3integrity.call;

import static io.s3integrity.call.Calls.HELLO_MD5;
import static io.s3integrity.call.Calls.put;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ETag;
import io.s3integrity.object.CorruptRecordException;
import io.s3integrity.object.IntegrityRecord;
import io.s3integrity.testing.Bytes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.CRC32C;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

class StoredFormatTest {
  private static final Instant TIME = Instant.parse("2013-05-24T00:00:00.001999Z");

  /** Written field by field from the manual, with Python. Every later release has to read them. */
  private static final byte[] OBJECT =
      HexFormat.of()
          .parseHex(
              "014f0000013ed3d5bc01000000010000000c636f6e74656e742d747970650000000a7465"
                  + "78742f706c61696e0000001e010001105d41402abc4b2a76b9719d911017c59205003610"
                  + "a6863646282600000003752066493b0bee");

  private static final byte[] UPLOAD =
      HexFormat.of()
          .parseHex(
              "01550000013ed3d5bc010000000100000018782d616d7a2d636865636b73756d2d616c67"
                  + "6f726974686d00000004534841310000000175000000016200000002c3a98cab0c76");

  @Test
  void readsAndWritesVersion1() throws IOException {
    var record =
        IntegrityRecord.of(
            ETag.parse(HELLO_MD5),
            5,
            Optional.of(Checksum.parse(ChecksumAlgorithm.CRC32, "NhCmhg==")));
    var object =
        new StoredObject(record, TIME, Map.of("Content-Type", "text/plain"), Optional.of("u f"));
    var upload =
        new StoredUpload(
            "u", new Address("b", "é"), TIME, Map.of("x-amz-checksum-algorithm", "SHA1"));

    assertThat(StoredObject.fromBytes(OBJECT)).isEqualTo(object);
    assertThat(StoredUpload.fromBytes(UPLOAD)).isEqualTo(upload);
    assertThat(List.of(object.toBytes(), upload.toBytes())).containsExactly(OBJECT, UPLOAD);
  }

  @Test
  void anUploadThatCouldNotBeServedIsNoValue() {
    var address = new Address("b", "k");
    List<ThrowingCallable> made =
        List.of(
            () -> new StoredUpload("", address, TIME, Map.of()),
            () -> new StoredUpload("u", new Address("b", "k", Optional.of("7")), TIME, Map.of()),
            () -> new StoredUpload("u", address, TIME, Map.of("a b", "c")),
            () -> new StoredUpload("u", address, TIME, Map.of("x-amz-checksum-algorithm", "x")));
    made.forEach(each -> assertThatIllegalArgumentException().isThrownBy(each));
  }

  @Test
  void keepsAHeaderOfAnyLength() throws IOException {
    StoredObject object = put("hello", "x-amz-meta-a: " + "\u00e9".repeat(70_000));
    assertThat(StoredObject.fromBytes(object.toBytes())).isEqualTo(object);
  }

  @Test
  void refusesWhatIsCutDamagedOrOfAnotherKind() {
    for (int i = 0; i < OBJECT.length; i++) {
      for (byte[] bad : List.of(Bytes.flip(OBJECT, i), Arrays.copyOf(OBJECT, i), UPLOAD)) {
        assertThatThrownBy(() -> StoredObject.fromBytes(bad))
            .isInstanceOf(CorruptRecordException.class);
      }
    }
    assertThatThrownBy(() -> StoredUpload.fromBytes(OBJECT)).hasMessageContaining("another kind");
  }

  @Property(seed = "1", tries = 5000)
  void anyBytesUnderARightSealGiveAValueOrTheDocumentedError(
      @ForAll boolean isObject, @ForAll int place, @ForAll byte value) {
    byte[] bytes = (isObject ? OBJECT : UPLOAD).clone();
    int sealed = bytes.length - 4;
    bytes[Math.floorMod(place, sealed)] = value;
    var crc = new CRC32C();
    crc.update(bytes, 0, sealed);
    ByteBuffer.wrap(bytes).putInt(sealed, (int) crc.getValue());

    Throwable thrown =
        catchThrowable(
            () -> {
              Object unused =
                  isObject ? StoredObject.fromBytes(bytes) : StoredUpload.fromBytes(bytes);
            });

    assertThat(thrown)
        .satisfiesAnyOf(
            e -> assertThat(e).isNull(),
            e -> assertThat(e).isInstanceOf(CorruptRecordException.class));
  }
}
