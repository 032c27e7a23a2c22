package io.s3integrity.examples;

import static io.s3integrity.ChecksumAlgorithm.CRC32;
import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.Checksum;
import io.s3integrity.ETag;
import io.s3integrity.http.Headers;
import io.s3integrity.http.Operation;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.multipart.CompleteRequest;
import io.s3integrity.multipart.Merge;
import io.s3integrity.multipart.MultipartUpload;
import io.s3integrity.object.IntegrityRecord;
import io.s3integrity.object.MinioChecksum;
import io.s3integrity.testing.Bytes;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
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
    Map<String, String> response = new HashMap<>();
    String uploadId = "id";
    String partNumber = "1";
    String completeTarget = "/bucket/key?uploadId=id";
    String partTarget = completeTarget + "&partNumber=1";
    MultipartUpload created = MultipartUpload.parse(createHeaders);
    Map<String, String> storedHeaders = created.responseHeaders(); // send these, and store them

    MultipartUpload multipart = MultipartUpload.parse(Headers.of(storedHeaders));
    int number = MultipartUpload.parsePartNumber(partNumber);
    var part = UploadRequest.parse("PUT", partTarget, partHeaders, multipart.partPolicy(policy));
    part.require(Operation.UPLOAD_PART); // UploadPartCopy has the same target
    try (var payload = part.open(partBody)) {
      payload.transferTo(staging);
      storedParts.put(number, multipart.part(payload.result())); // and commit the staged bytes
      response.putAll(part.responseHeaders(payload.result())); // the client needs the ETag
    }

    var complete = UploadRequest.parse("POST", completeTarget, completeHeaders, policy);
    var list = CompleteRequest.parse(uploadId, completeHeaders, complete.open(completeXml));
    IntegrityRecord object = multipart.complete(list, storedParts);
    byte[] stored = object.toBytes();
    assertThat(IntegrityRecord.fromBytes(stored).etag())
        .hasToString("62109206880d38a4010a98e11243924a-1");
    assertThat(response).containsEntry("etag", "\"5d41402abc4b2a76b9719d911017c592\"");
    String storedFingerprint = list.fingerprint(object); // the first time
    boolean repeated = list.repeats(object, storedFingerprint); // when the upload is gone
    assertThat(repeated).isTrue();
  }

  @Test
  void fromMinio() throws IOException {
    byte[] metadata = HexFormat.of().parseHex("48e454548b03");
    Checksum checksum = MinioChecksum.fromBytes(metadata).get(0).checksum();
    assertThat(checksum).hasToString("5FRUiw==-3");
  }

  @Test
  void merge() {
    ETag hello = ETag.parse("5d41402abc4b2a76b9719d911017c592");
    ETag world = ETag.parse("7d793037a0760186574b0282f2f435e7");
    ETag etag = Merge.etag(List.of(hello, world)); // 065947336a2f2a95ba8899f3675c3be6-2

    var crcs = List.of(Checksum.parse(CRC32, "NhCmhg=="), Checksum.parse(CRC32, "OncRQw=="));
    Checksum composite = Merge.composite(crcs); // wpn7tg==-2
    Checksum whole = Merge.fullObject(crcs, List.of(5L, 5L)); // +esgrQ==, the CRC32 of helloworld
    assertThat(List.of(etag, composite, whole))
        .hasToString("[065947336a2f2a95ba8899f3675c3be6-2, wpn7tg==-2, +esgrQ==]");
  }
}
