package io.s3integrity.download;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.Lines;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.Headers;
import io.s3integrity.testing.Bytes;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Responses in shorthand. The objects are "hello", as one piece or one part, and "helloworld" in
 * two parts. The values were computed with Python.
 */
final class Responses {
  private static final Map<String, String> SHORTHAND =
      Map.of(
          "$ONE", "5d41402abc4b2a76b9719d911017c592",
          "$PART", "62109206880d38a4010a98e11243924a-1",
          "$TWO", "065947336a2f2a95ba8899f3675c3be6-2",
          "$NO_MD5", "ETag: \"0123456789abcdef0123456789abcdef\"",
          "$CRC", "x-amz-checksum-crc32",
          "$COMPOSITE", "x-amz-checksum-type: COMPOSITE",
          "$MD5", "XUFAKrxLKna5cZ2REBfFkg==",
          "$CASTAGNOLI", "mnG7TA==",
          "$SHA256", "LPJNul+wow4m6DsqxbninhsWHlwfp0JecwQzYpOLmCQ=");

  private Responses() {}

  static Headers headers(String lines) {
    for (Map.Entry<String, String> each : SHORTHAND.entrySet()) {
      lines = lines.replace(each.getKey(), each.getValue());
    }
    return Lines.headers(lines);
  }

  /** Returns the checks, what was unchecked and whether the content was checked; or the failure. */
  static String outcome(int status, String lines, String body, List<Long> partSizes)
      throws IOException {
    try {
      var download = Download.parse(status, headers(lines), partSizes);
      var in = download.open(Bytes.stream(Bytes.wire(body)));
      assertThat(in.readAllBytes()).isEqualTo(Bytes.wire(body));
      VerifiedDownload result = download.result(in.result());
      return "%s %s %s"
          .formatted(
              result.payload().checks(),
              new TreeMap<>(result.unchecked()),
              result.isContentChecked());
    } catch (IntegrityException e) {
      return e.getClass().getSimpleName();
    }
  }
}
