package io.s3integrity;

import static io.s3integrity.ChecksumAlgorithm.CRC32;
import static io.s3integrity.ChecksumAlgorithm.CRC32C;
import static io.s3integrity.ChecksumAlgorithm.CRC64NVME;
import static io.s3integrity.ChecksumAlgorithm.SHA1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.s3integrity.testing.Bytes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChecksumTest {
  @Test
  void readsAndPrintsBothTypes() {
    Checksum plain = Checksum.parse(CRC32, "y/Q5Jg==");
    Checksum composite = Checksum.parse(CRC32, "y/Q5Jg==-3");

    assertThat(plain.type()).isEqualTo(ChecksumType.FULL_OBJECT);
    assertThat(plain.toHex()).isEqualTo("cbf43926");
    assertThat(plain).isEqualTo(Checksum.fromHex(CRC32, "CBF43926")).isNotEqualTo(composite);
    assertThat(plain).isNotEqualTo(Checksum.parse(CRC32C, "y/Q5Jg=="));
    assertThat(composite.type()).isEqualTo(ChecksumType.COMPOSITE);
    assertThat(composite.partCount()).hasValue(3);
    assertThat(composite).hasToString("y/Q5Jg==-3").hasSameHashCodeAs(plain.asComposite(3));
    assertThat(composite.toBase64()).isEqualTo("y/Q5Jg==");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "bad",
        "y/Q5Jg",
        "y/Q5Jh==",
        "y_Q5Jg==",
        "y/Q5 Jg=",
        "y/Q5Jgé=",
        "y/Q5JgA=",
        "y/Q5Jg==-",
        "y/Q5Jg==-0",
        "y/Q5Jg==-10001",
        "y/Q5Jg==-+1"
      })
  void refusesEveryOtherSpelling(String text) {
    assertThat(Checksum.tryParse(CRC32, text)).isEmpty();
    assertThatIllegalArgumentException().isThrownBy(() -> Checksum.parse(CRC32, text));
  }

  @Test
  void crc64HasNoCompositeForm() {
    assertThat(Checksum.tryParse(CRC64NVME, "rosUhgp5mIg=-2")).isEmpty();
  }

  @Test
  void matchesOnlyItsContent() {
    Checksum checksum = Checksum.parse(CRC32, "NhCmhg==");
    assertThat(checksum.matches(Bytes.wire("hello"))).isTrue();
    assertThat(checksum.matches(Bytes.wire("hellO"))).isFalse();
    assertThatIllegalStateException()
        .isThrownBy(() -> checksum.asComposite(1).matches(new byte[0]));
  }

  @Test
  void sharesNoArray() {
    var bytes = new byte[4];
    Checksum checksum = Checksum.fromBytes(CRC32, bytes);
    bytes[0] = 1;
    checksum.toBytes()[1] = 1;
    assertThat(checksum).hasToString("AAAAAA==");
    assertThatIllegalArgumentException().isThrownBy(() -> Checksum.fromBytes(SHA1, bytes));
  }
}
