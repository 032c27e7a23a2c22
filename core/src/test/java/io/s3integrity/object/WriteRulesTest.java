package io.s3integrity.object;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ETag;
import io.s3integrity.Lines;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.http.Headers;
import java.io.IOException;
import java.time.Instant;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WriteRulesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      put | If-None-Match: * | false | ok
      put | If-None-Match: * | true | 412 PreconditionFailed {Condition=If-None-Match}
      put | If-Match: "$" | true | ok
      put | If-Match: x | true | 412 PreconditionFailed {Condition=If-Match}
      put | If-Match: "a,*,b" | true | 412
      put | If-Match: "a,$,b" | true | 412
      put | If-Match: a,*,b | true | 412
      put | If-Match: "a,b", "$" | true | ok
      write | If-None-Match: *; If-None-Match: * | true | 412
      source | x-amz-copy-source-if-match: "a,*,b" | true | 412
      put | If-Unmodified-Since: Tue, 01 Jan 2999 00:00:00 GMT | true | ok
      put | If-Match: $ | false | 404 NoSuchKey
      put | If-Match: * | true | 501 NotImplemented {Header=If-Match, additionalMessage=
      put | If-None-Match: $ | true | 501 NotImplemented {Header=If-None-Match, additionalMessage=
      put | If-None-Match: *; If-Match: $ | true | 501 NotImplemented
      write | If-None-Match: * | true | 412
      write | If-None-Match: x | true | ok
      write | If-Match: * | false | 404
      write | If-Match: * | true | ok
      write | x-amz-copy-source: b/k; If-Match: * | true | 501 NotImplemented {Header=If-Match,
      write | x-amz-copy-source: b/k; If-None-Match: x | true | 501 NotImplemented {Header=If-None-Match,
      write | x-amz-copy-source: b/k; If-Match: $ | true | ok
      source | x-amz-copy-source-if-unmodified-since: Wed Dec 31 23:59:59 1969 | true | 412
      source | x-amz-copy-source-if-modified-since: Sunday, 06-Nov-94 08:49:37 GMT | true | 412
      source | x-amz-copy-source-if-modified-since: Tue, 01 Jan 2999 00:00:00 GMT | true | ok
      source | x-amz-copy-source-if-match: $; If-Match: x | true | ok
      source | x-amz-copy-source-if-match: x | true | 412 PreconditionFailed {Condition=x-amz-copy-source-If-Match}
      source | x-amz-copy-source-if-none-match: $ | true | 412 PreconditionFailed {Condition=x-amz-copy-source-If-None-Match}
      """)
  @SuppressWarnings("deprecation") // They have to keep working.
  void conditions(String kind, String lines, boolean exists, String expected) {
    ETag etag = Records.SINGLE.etag();
    Headers headers = Lines.headers(lines.replace("$", etag.toString()));
    Optional<ETag> current = exists ? Optional.of(etag) : Optional.empty();
    String outcome = "ok";
    try {
      switch (kind) {
        case "put" -> Preconditions.checkPut(headers, current);
        case "write" -> Preconditions.checkWrite(headers, current);
        default -> Preconditions.checkCopySource(headers, etag, Instant.EPOCH);
      }
    } catch (IntegrityException e) {
      outcome = e.status() + " " + e.code() + " " + e.error().details();
    }
    assertThat(outcome).startsWith(expected);
  }

  @Test
  void aCopyTakesTheRequestedAlgorithmThenTheSourcesThenTheDefault() throws IOException {
    assertThat(
            CopyRules.algorithm(Lines.headers("x-amz-checksum-algorithm: sha1"), Records.COMPOSITE))
        .isEqualTo(ChecksumAlgorithm.SHA1);
    assertThat(CopyRules.algorithm(Headers.none(), Records.COMPOSITE))
        .isEqualTo(ChecksumAlgorithm.CRC32);
    assertThat(CopyRules.algorithm(Headers.none(), Records.EMPTY))
        .isEqualTo(ChecksumAlgorithm.CRC64NVME);
    assertThatThrownBy(
            () -> CopyRules.algorithm(Lines.headers("x-amz-checksum-algorithm: x"), Records.EMPTY))
        .isInstanceOf(InvalidHeaderException.class);
  }

  @Test
  void aPartCopyTakesItsRangeOrEverything() throws IOException {
    assertThat(
            CopyRules.sourceRange(
                Lines.headers("x-amz-copy-source-range: bytes=1-4"), Records.SINGLE))
        .isEqualTo(new ByteRange(1, 4));
    assertThat(CopyRules.sourceRange(Headers.none(), Records.SINGLE))
        .isEqualTo(new ByteRange(0, 5));
  }

  @ParameterizedTest
  @CsvSource({
    "0-1, InvalidArgument",
    "bytes=1-, InvalidArgument",
    "bytes=-1, InvalidArgument",
    "bytes=2-1, InvalidArgument",
    "bytes=0-5, InvalidArgument",
    "bytes=6-7, InvalidRequest"
  })
  void aBadCopyRange(String range, String code) {
    assertThatThrownBy(
            () ->
                CopyRules.sourceRange(
                    Lines.headers("x-amz-copy-source-range: " + range), Records.SINGLE))
        .hasMessageStartingWith(code);
  }
}
