package io.s3integrity.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.chunked.AwsChunkedEncoder;
import io.s3integrity.testing.Bytes;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.util.Map;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Small uploads do not pay for large ones' buffers. */
class SmallUploadTest {
  @Test
  void fifteenKilobytesAllocateAtMostTwentyFour() throws Exception {
    AwsChunkedEncoder encoder = AwsChunkedEncoder.unsigned().withTrailer(ChecksumAlgorithm.CRC32);
    byte[] payload = Bytes.random(15_000, 1);
    byte[] wire = encoder.encode(new ByteArrayInputStream(payload)).readAllBytes();
    Map<String, String> chunked = encoder.headers(payload.length);
    Map<String, String> plain = Map.of("content-length", "15000");

    assertThat(allocatedBy(() -> upload(chunked, wire))).isBetween(1L, 24_000L);
    assertThat(allocatedBy(() -> upload(plain, payload))).isBetween(1L, 24_000L);
  }

  @Test
  void crc64NvmeAllocatesNoWindowForEachObject() throws Exception {
    byte[] payload = Bytes.random(64 * 1024, 1);
    assertThat(allocatedBy(() -> Checksum.compute(ChecksumAlgorithm.CRC64NVME, payload)))
        .isLessThan(2000);
  }

  @ParameterizedTest
  @CsvSource({
    "1, true",
    "4096, true",
    "4097, true",
    "15000, true",
    "200000, true",
    "4096, false",
    "4097, false",
    "15000, false",
    "200000, false"
  })
  void transferToUsesNoBufferLargerThanThePayload(int size, boolean declared) throws IOException {
    Expectations expected =
        declared ? Expectations.builder().size(size).build() : Expectations.none();
    var target =
        new OutputStream() {
          int largest;

          @Override
          public void write(int b) {
            throw new UnsupportedOperationException();
          }

          @Override
          public void write(byte[] buffer, int offset, int length) {
            largest = Math.max(largest, buffer.length);
          }
        };
    assertThat(
            VerifyingInputStream.of(new ByteArrayInputStream(new byte[size]), expected)
                .transferTo(target))
        .isEqualTo(size);
    assertThat(target.largest).isBetween(size / 4, Math.min(size, 64 * 1024));
  }

  private static long upload(Map<String, String> headers, byte[] wire) throws IOException {
    var upload =
        UploadRequest.parse("PUT", "/bucket/key", Headers.of(headers), UploadPolicy.compatible());
    try (var body = upload.open(new ByteArrayInputStream(wire))) {
      return body.transferTo(OutputStream.nullOutputStream());
    }
  }

  /** The least of several runs, since the first ones also load classes. */
  private static long allocatedBy(Callable<?> work) throws Exception {
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    long least = Long.MAX_VALUE;
    for (int run = 0; run < 20; run++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      work.call();
      least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
    }
    return least;
  }
}
