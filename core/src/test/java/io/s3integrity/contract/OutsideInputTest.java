package io.s3integrity.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.Lines;
import io.s3integrity.download.Download;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.Headers;
import io.s3integrity.testing.Bytes;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a peer sends gives a typed error or a result, and never a runtime exception. */
class OutsideInputTest {
  private static final String HELLO = "Content-Length: 5; x-amz-checksum-crc32: NhCmhg==";

  private static InputStream hello() {
    return Bytes.stream(Bytes.wire("hello"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"31 Dec 999999999 23:59:59 -1800", "31 Dec 9999 23:59:59 -1800"})
  void aDateBeyondTheCalendarIsNoDate(String date) {
    assertThatThrownBy(
            () ->
                ReadingSide.upload(
                    "x-amz-content-sha256: STREAMING-AWS4-HMAC-SHA256-PAYLOAD;"
                        + "Authorization: AWS4-HMAC-SHA256 Credential=a/20130524/r/s3/aws4_request, Signature=00;"
                        + "x-amz-date: "
                        + date))
        .hasMessageStartingWith("AccessDenied");
  }

  static Stream<Expectations> aPeerThatContradictsTheHostGetsAnS3Error() {
    return Stream.of(
            Expectations.builder().size(6),
            Expectations.builder().size(4),
            Expectations.builder().minSize(6L << 30),
            Expectations.builder().checksum(Checksum.parse(ChecksumAlgorithm.CRC32, "AAAAAA==")))
        .map(Expectations.Builder::build);
  }

  @ParameterizedTest
  @MethodSource
  void aPeerThatContradictsTheHostGetsAnS3Error(Expectations ofHost) throws IOException {
    Download download = Download.parse(200, Lines.headers(HELLO));
    for (InputStream stacked :
        List.of(
            VerifyingInputStream.of(ReadingSide.upload(HELLO).open(hello()), ofHost),
            ReadingSide.upload(HELLO).open(VerifyingInputStream.of(hello(), ofHost)),
            VerifyingInputStream.of(download.open(hello()), ofHost),
            download.open(VerifyingInputStream.of(hello(), ofHost)))) {
      assertThatThrownBy(stacked::readAllBytes).isInstanceOf(IntegrityException.class);
    }
  }

  @Test
  void theStatusLineOfHttpUrlConnectionIsNoHeader() {
    Map<String, List<String>> lists = new HashMap<>(Map.of("a", List.of("b")));
    lists.put(null, List.of("HTTP/1.1 200 OK"));
    Map<String, String> values = new HashMap<>(Map.of("a", "b"));
    values.put(null, "HTTP/1.1 200 OK");
    for (Headers headers :
        List.of(Headers.ofLists(lists), Headers.of(values), Headers.of(values.entrySet()))) {
      List<String> lines = new ArrayList<>();
      headers.forEach((name, value) -> lines.add(name + "=" + value));
      assertThat(lines).containsExactly("a=b");
    }
  }
}
