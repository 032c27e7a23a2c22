package io.s3integrity.cli.values;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Locale;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PastedValuesTest {
  private static final String ETAG = "065947336a2f2a95ba8899f3675c3be6-2";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\"E\"",
        "\"\\\"E\\\"\",",
        "&quot;E&quot;",
        "&#34;E&#34;",
        " 'E'\r\n",
        "\u00A0“E”",
        "\" E \"",
        "W/\"E\"",
        "ETag: \"E\"",
        "<ETag>&quot;E&quot;</ETag>"
      })
  void readsAnETag(String form) {
    for (String digits : List.of(ETAG, ETAG.toUpperCase(Locale.ROOT))) {
      assertThat(new PastedValues.ToETag().convert(form.replaceAll("E(?!Tag)", digits)))
          .hasToString(ETAG);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "crc-32:y/Q5Jg==",
        " CRC_32 : \"y/Q5Jg==\" ",
        "\"ChecksumCRC32\": \"y\\/Q5Jg==\",",
        "x-amz-checksum-crc32: y/Q5Jg==",
        "crc32:y/Q5Jg",
        "crc32:CBF43926"
      })
  void readsAChecksum(String text) {
    assertThat(new PastedValues.ToChecksum().convert(text)).hasToString("y/Q5Jg==");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "8MiB",
        "8M",
        "8388608",
        "8MB",
        " 8 mb ",
        "8192k",
        "8,388,608",
        "0.0078125GiB",
        "8388608B"
      })
  void readsASize(String text) {
    assertThat(new Sizes().convert(text)).isEqualTo(8388608);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "0", "-8M", "8X", "1.5", "8,5M", "99999999999T"})
  void refusesWhatIsNoSize(String text) {
    assertThatThrownBy(() -> new Sizes().convert(text)).hasMessageContaining("is not a size");
  }
}
