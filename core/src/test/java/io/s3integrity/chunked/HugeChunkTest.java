package io.s3integrity.chunked;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.testing.Bytes;
import io.s3integrity.verify.Expectations;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class HugeChunkTest {
  /** The expected values are those of Python's hashlib and zlib. */
  @Test
  void verifiesMoreThan4GibInOneChunk() throws IOException {
    long size = 4097L << 20;
    var mib = new byte[1 << 20];
    IntStream.range(0, mib.length).forEach(i -> mib[i] = (byte) i);
    List<byte[]> wire = new ArrayList<>(Collections.nCopies(4097, mib));
    wire.add(0, Bytes.wire(Long.toHexString(size) + "¦"));
    wire.add(Bytes.wire("¦0¦x-amz-checksum-crc32:tQzjeQ==¦¦"));
    var format =
        AwsChunkedFormat.builder(PayloadMode.STREAMING_UNSIGNED_TRAILER)
            .trailer("x-amz-checksum-crc32")
            .build();

    try (var body =
        AwsChunkedDecoder.open(
            Bytes.stream(wire), format, Expectations.builder().size(size).build())) {
      assertThat(body.transferTo(OutputStream.nullOutputStream())).isEqualTo(size);
      assertThat(body.result().size()).isEqualTo(size);
      assertThat(body.result().etag()).hasToString("83e224aac16f9e12a44682928aea47e9");
    }
  }
}
