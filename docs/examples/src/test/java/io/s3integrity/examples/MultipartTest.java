package io.s3integrity.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.Checksum;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.error.S3Error;
import io.s3integrity.http.Headers;
import io.s3integrity.http.Operation;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.multipart.CompleteRequest;
import io.s3integrity.multipart.MultipartUpload;
import io.s3integrity.object.IntegrityRecord;
import io.s3integrity.object.MinioChecksum;
import io.s3integrity.testing.Bytes;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import org.junit.jupiter.api.Test;

class MultipartTest {
  @Test
  void fromCreateToComplete() throws IOException {
    Headers createHeaders = Headers.of(Map.of("x-amz-checksum-algorithm", "CRC32"));
    Headers partHeaders =
        Headers.of(Map.of("Content-Length", "5", "x-amz-checksum-crc32", "NhCmhg=="));
    Headers completeHeaders = Headers.none();
    InputStream partBody = Bytes.stream(Bytes.wire("hello"));
    InputStream completeXml =
        Bytes.stream(
            Bytes.wire(
                "<CompleteMultipartUpload><Part><PartNumber>1</PartNumber><ETag>5d41402abc4b2a76b9719d911017c592</ETag><ChecksumCRC32>NhCmhg==</ChecksumCRC32></Part></CompleteMultipartUpload>"));
    UploadPolicy policy = UploadPolicy.strict();
    OutputStream staging = OutputStream.nullOutputStream();
    Map<Integer, IntegrityRecord> storedParts = new HashMap<>();
    String uploadId = "id";
    String partNumber = "1";
    String completeTarget = "/bucket/key?uploadId=id";
    String partTarget = completeTarget + "&partNumber=1";
    // CreateMultipartUpload: store responseHeaders(), which parse() reads back on any node.
    MultipartUpload upload = MultipartUpload.parse(createHeaders);

    // UploadPart
    int number = MultipartUpload.parsePartNumber(partNumber);
    var part = UploadRequest.parse("PUT", partTarget, partHeaders, upload.partPolicy(policy));
    if (part.operation() != Operation.UPLOAD_PART) { // UploadPartCopy has the same target
      throw new RequestRefusedException(S3Error.of(501, "NotImplemented", "Only UploadPart"));
    }
    try (var body = part.open(partBody)) {
      body.transferTo(staging);
      storedParts.put(number, upload.part(body.result()));
    }

    // CompleteMultipartUpload: the object is the parts of list.partNumbers(), joined.
    var complete = UploadRequest.parse("POST", completeTarget, completeHeaders, policy);
    var list = CompleteRequest.parse(uploadId, completeHeaders, complete.open(completeXml));
    IntegrityRecord object = upload.complete(list, storedParts);
    byte[] stored = object.toBytes();
    assertThat(IntegrityRecord.fromBytes(stored).etag())
        .hasToString("62109206880d38a4010a98e11243924a-1");
    String storedFingerprint = list.fingerprint(object);
    boolean repeated = list.repeats(object, storedFingerprint);
    assertThat(repeated).isTrue();
  }

  @Test
  void fromMinio() throws IOException {
    byte[] metadata = HexFormat.of().parseHex("48e454548b03");
    Checksum checksum = MinioChecksum.fromBytes(metadata).get(0).checksum();
    assertThat(checksum).hasToString("5FRUiw==-3");
  }
}
