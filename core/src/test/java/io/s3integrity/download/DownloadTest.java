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
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.SizeMismatchException;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.SeededProperty;
import io.s3integrity.verify.Check;
import io.s3integrity.verify.VerifiedPayload;
import java.io.IOException;
import java.util.List;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.constraints.IntRange;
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
      200 | x-amz-checksum-crc32: bad | hello | InvalidHeaderException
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
      """)
  void saysWhatWasCheckedAndWhatCouldNotBe(int status, String lines, String body, String expected)
      throws IOException {
    String outcome;
    try {
      var download =
          Download.parse(
              status,
              Lines.headers(
                  lines
                      .replace("$ONE", "5d41402abc4b2a76b9719d911017c592")
                      .replace("$TWO", "065947336a2f2a95ba8899f3675c3be6-2")));
      var in = download.open(Bytes.stream(Bytes.wire(body)));
      assertThat(in.readAllBytes()).isEqualTo(Bytes.wire(body));
      VerifiedDownload result = download.result(in.result());
      outcome =
          result.payload().checks()
              + " "
              + new TreeMap<>(result.unchecked())
              + " "
              + result.isContentChecked();
    } catch (IntegrityException e) {
      outcome = e.getClass().getSimpleName();
    }
    assertThat(outcome).isEqualTo(expected);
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

  @Test
  void partSizesMustAddUpToTheObject() {
    assertThatThrownBy(
            () -> Download.parse(200, Lines.headers("Content-Length: 10"), List.of(5L, 4L)))
        .isInstanceOf(SizeMismatchException.class);
  }
}
