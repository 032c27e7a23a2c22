package io.s3integrity.download;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.Lines;
import io.s3integrity.Oracles;
import io.s3integrity.Outcome;
import io.s3integrity.error.ChecksumMismatchException;
import io.s3integrity.error.ETagMismatchException;
import io.s3integrity.error.SizeMismatchException;
import io.s3integrity.http.Headers;
import io.s3integrity.object.IntegrityRecord;
import io.s3integrity.object.ReadAnswer;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.SeededProperty;
import io.s3integrity.verify.Check;
import io.s3integrity.verify.VerifiedPayload;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DownloadTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      200 | ETag: "$ONE"; x-amz-checksum-crc32: NhCmhg==; Content-Length: 5 | hello | [SIZE, ETAG, CHECKSUM] {} true
      200 | ETag: "$ONE"; x-amz-server-side-encryption: AES256 | hellO | ETagMismatchException
      200 | x-amz-checksum-crc32: NhCmhg== | hellO | ChecksumMismatchException
      200 | Content-Length: 6 | hello | SizeMismatchException
      200 | Content-Length: five | hello | InvalidHeaderException
      200 | ETag: "$ONE"; x-amz-server-side-encryption: aws:kms | other | [] {etag=ENCRYPTED} false
      200 | ETag: "$ONE"; x-amz-server-side-encryption-customer-algorithm: AES256 | other | [] {etag=ENCRYPTED} false
      200 | ETag: "$ONE"; x-amz-storage-class: EXPRESS_ONEZONE | other | [] {etag=OPAQUE} false
      200 | ETag: W/"$ONE"; x-amz-checksum-new: AA== | other | [] {etag=OPAQUE, x-amz-checksum-new=UNKNOWN_ALGORITHM} false
      200 | ETag: "$TWO"; x-amz-checksum-crc32: +esgrQ== | helloworld | [CHECKSUM] {etag=NEEDS_PART_SIZES} true
      200 | x-amz-checksum-crc32: wpn7tg==-2 | helloworld | [] {x-amz-checksum-crc32=NEEDS_PART_SIZES} false
      200 | x-amz-checksum-crc32: wpn7tg==; x-amz-checksum-type: COMPOSITE | helloworld | [] {x-amz-checksum-crc32=NEEDS_PART_SIZES} false
      206 | ETag: "$ONE"; Content-Range: bytes 0-4/5 | hello | [SIZE, ETAG] {} true
      206 | ETag: "$ONE"; Content-Range: bytes 0-1/5; x-amz-checksum-crc32: NhCmhg== | he | [SIZE] {etag=PARTIAL_CONTENT, x-amz-checksum-crc32=PARTIAL_CONTENT} false
      206 | Content-Range: bytes 0-4/10; x-amz-checksum-crc32: NhCmhg==; x-amz-checksum-type: COMPOSITE | hello | [SIZE, CHECKSUM] {} true
      206 | Content-Range: bytes 0-1/5; Content-Length: 3 | hel | SizeMismatchException
      206 | Content-Range: bytes 4-1/5 | he | InvalidHeaderException
      206 | ETag: "$ONE"; Content-Range: bytes 1-5/5 | hello | InvalidHeaderException
      206 | ETag: "$ONE"; Content-Range: Bytes 0-4/05 | hello | [SIZE, ETAG] {} true
      206 | ETag: "$ONE"; Content-Range: bytes 0-4/* | other | [SIZE] {etag=PARTIAL_CONTENT} false
      """)
  void saysWhatWasCheckedAndWhatCouldNotBe(int status, String lines, String body, String expected)
      throws IOException {
    assertThat(Responses.outcome(status, lines, body, List.of())).isEqualTo(expected);
  }

  @SeededProperty
  void partSizesMakeMultipartValuesCheckable(
      @ForAll ChecksumAlgorithm algorithm,
      @ForAll @IntRange(min = 1, max = 100_000) int length,
      @ForAll long seed)
      throws IOException {
    byte[] data = Bytes.random(length, seed);
    byte[] damaged = Bytes.flip(data, Math.floorMod(seed, length));
    List<byte[]> parts = Bytes.splitAtRandom(data, seed);
    parts.add(new byte[0]);
    List<Long> sizes = parts.stream().map(part -> (long) part.length).toList();
    Checksum checksum =
        algorithm == ChecksumAlgorithm.CRC64NVME
            ? Oracles.checksum(algorithm, data)
            : Oracles.composite(algorithm, parts);
    String etagLine = "ETag: " + Oracles.multipartETag(parts).toQuoted();
    String checksumLine = algorithm.headerName() + ":" + checksum;

    VerifiedPayload good =
        Outcome.pulled(
                Download.parse(200, Lines.headers(etagLine + ";" + checksumLine), sizes)
                    .open(Bytes.stream(data)))
            .result();
    assertThat(good.checks()).containsExactly(Check.SIZE, Check.ETAG, Check.CHECKSUM);
    assertThat(good.etag()).isEqualTo(Oracles.multipartETag(parts));
    assertThatThrownBy(
            Download.parse(200, Lines.headers(etagLine), sizes).open(Bytes.stream(damaged))
                ::readAllBytes)
        .isInstanceOf(ETagMismatchException.class);
    assertThatThrownBy(
            Download.parse(200, Lines.headers(checksumLine), sizes).open(Bytes.stream(damaged))
                ::readAllBytes)
        .isInstanceOf(ChecksumMismatchException.class);
  }

  @SeededProperty
  void whateverWeAnswerToAReadPasses(
      @ForAll ChecksumAlgorithm algorithm,
      @ForAll @Size(min = 1, max = 3) List<@IntRange(max = 2) Integer> lengths,
      @ForAll boolean sizesKnown)
      throws IOException {
    List<byte[]> parts = lengths.stream().map(length -> Bytes.random(length, length)).toList();
    List<Long> sizes = lengths.stream().map(Long::valueOf).toList();
    byte[] data = Bytes.join(parts);
    Checksum checksum =
        algorithm == ChecksumAlgorithm.CRC64NVME
            ? Oracles.checksum(algorithm, data)
            : Oracles.composite(algorithm, parts);
    var object =
        IntegrityRecord.ofParts(
            Oracles.multipartETag(parts),
            Optional.of(checksum),
            sizes,
            parts.stream().map(part -> Oracles.checksum(algorithm, part)).toList());
    String mode = "x-amz-checksum-mode: ENABLED;";
    List<ReadAnswer> answers = new ArrayList<>();
    for (int i = 1; i <= parts.size(); i++) {
      answers.add(ReadAnswer.of(object, Instant.EPOCH, Lines.headers(mode), Optional.of("" + i)));
    }
    for (int last = 1; last <= data.length + 1; last++) {
      Headers range = Lines.headers(mode + "Range: bytes=-" + last);
      answers.add(ReadAnswer.of(object, Instant.EPOCH, range, Optional.empty()));
    }

    for (ReadAnswer answer : answers) {
      byte[] body =
          Arrays.copyOfRange(data, (int) answer.range().offset(), (int) answer.range().end());
      var download =
          Download.parse(
              answer.status(), Headers.of(answer.headers()), sizesKnown ? sizes : List.of());
      assertThat(download.open(Bytes.stream(body)).readAllBytes()).isEqualTo(body);
    }
  }

  @Test
  void aHostCanSayThatETagsAreNoMd5s() throws IOException {
    DownloadPolicy policy = DownloadPolicy.defaults().withOpaqueETags();
    var download =
        Download.parse(200, Responses.headers("$NO_MD5; $CRC: NhCmhg=="), List.of(), policy);
    var empty =
        Download.parse(200, Responses.headers("$NO_MD5; Content-Length: 0"), List.of(), policy);

    assertThat(download.unchecked())
        .isEqualTo(Map.of("etag", Unchecked.OPAQUE))
        .isEqualTo(empty.unchecked());
    assertThat(download.open(Bytes.stream(Bytes.wire("hello"))).readAllBytes()).hasSize(5);
    assertThatThrownBy(download.open(Bytes.stream(Bytes.wire("jello")))::readAllBytes)
        .isInstanceOf(ChecksumMismatchException.class);
  }

  @Test
  void partSizesMustAddUpToTheObject() {
    assertThatThrownBy(
            () -> Download.parse(200, Lines.headers("Content-Length: 10"), List.of(5L, 4L)))
        .isInstanceOf(SizeMismatchException.class);
  }
}
