package io.s3integrity.multipart;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ChecksumType;
import io.s3integrity.Lines;
import io.s3integrity.Outcome;
import io.s3integrity.object.IntegrityRecord;
import io.s3integrity.testing.Bytes;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.IOException;

/** Drives an upload the way a server does. "none" stands for an upload without an algorithm. */
final class Uploads {
  private Uploads() {}

  static MultipartUpload of(String algorithmAndType) {
    String[] words = algorithmAndType.split(" ", -1);
    return words.length == 1
        ? MultipartUpload.withoutAlgorithm()
        : MultipartUpload.of(ChecksumAlgorithm.valueOf(words[0]), ChecksumType.valueOf(words[1]));
  }

  static IntegrityRecord copyPart(MultipartUpload upload, byte[] data) throws IOException {
    return upload.part(
        Outcome.pulled(VerifyingInputStream.of(Bytes.stream(data), upload.partCopyExpectations()))
            .result());
  }

  static CompleteRequest request(String headers, String parts) throws IOException {
    String xml = "<CompleteMultipartUpload>" + parts + "</CompleteMultipartUpload>";
    return CompleteRequest.parse("u", Lines.headers(headers), Bytes.stream(xml.getBytes(UTF_8)));
  }

  static String part(int number, Object etag, String more) {
    return "<Part><PartNumber>%d</PartNumber><ETag>%s</ETag>%s</Part>"
        .formatted(number, etag, more);
  }
}
