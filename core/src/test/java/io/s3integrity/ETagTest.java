package io.s3integrity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.s3integrity.testing.Bytes;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ETagTest {
  private static final String MD5 = "25f9e794323b453885f5181f1b624d0b";
  private static final String SEALED =
      "20000f00800102030405060708090a0b996eee78e7a5f80f9c3c14f17f5a94d3d07111d46950abc301a75382f963b155";

  @ParameterizedTest
  @CsvSource({
    MD5 + ",SINGLE_PART",
    MD5 + "-1,MULTIPART",
    MD5 + "-10000,MULTIPART",
    SEALED + ",ENCRYPTED"
  })
  void everyFormReadsBack(String text, ETag.Kind kind) {
    ETag etag = ETag.parse(text);

    assertThat(etag).hasToString(text);
    assertThat(etag.kind()).isEqualTo(kind);
    assertThat(etag.toQuoted()).isEqualTo('"' + text + '"');
    assertThat(ETag.parse(" \"" + text.toUpperCase(Locale.ROOT) + "\" "))
        .isEqualTo(etag)
        .hasSameHashCodeAs(etag);
    assertThat(ETag.fromBytes(etag.toBytes())).isEqualTo(etag);
    assertThat(etag.md5().isPresent()).isEqualTo(kind == ETag.Kind.SINGLE_PART);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "\"",
        "abc",
        MD5 + "00",
        MD5 + "-",
        MD5 + "-0",
        MD5 + "-10001",
        MD5 + "-1-1",
        "\"" + MD5,
        SEALED + "-1",
        "２5f9e794323b453885f5181f1b624d0b"
      })
  void refusesOtherText(String text) {
    assertThat(ETag.tryParse(text)).isEmpty();
  }

  @Test
  void comesFromContentMd5() {
    assertThat(ETag.fromContentMd5("JfnnlDI7RTiF9RgfG2JNCw==")).hasToString(MD5);
    assertThatIllegalArgumentException().isThrownBy(() -> ETag.fromContentMd5("YWJj"));
  }

  @Test
  void partCountIsPartOfTheValue() {
    assertThat(ETag.parse(MD5 + "-2").partCount()).hasValue(2);
    assertThat(ETag.parse(MD5 + "-2"))
        .isNotEqualTo(ETag.parse(MD5 + "-3"))
        .isNotEqualTo(ETag.parse(MD5));
  }

  @Test
  void dashBytesInADigestDoNotMakeItMultipart() {
    assertThat(ETag.fromBytes(Bytes.wire("-".repeat(16))).kind()).isEqualTo(ETag.Kind.SINGLE_PART);
    assertThat(ETag.fromBytes(Bytes.wire("-".repeat(48))).kind()).isEqualTo(ETag.Kind.ENCRYPTED);
    assertThat(ETag.fromBytes(Bytes.wire("-".repeat(17) + "7")).partCount()).hasValue(7);
  }
}
