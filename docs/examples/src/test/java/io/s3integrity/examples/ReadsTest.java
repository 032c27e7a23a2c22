package io.s3integrity.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.s3integrity.ETag;
import io.s3integrity.download.Download;
import io.s3integrity.download.DownloadPolicy;
import io.s3integrity.download.Unchecked;
import io.s3integrity.http.Headers;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.multipart.MultipartUpload;
import io.s3integrity.object.ByteRange;
import io.s3integrity.object.CheckedRead;
import io.s3integrity.object.CopyRules;
import io.s3integrity.object.DeleteRequest;
import io.s3integrity.object.IntegrityRecord;
import io.s3integrity.object.ReadAnswer;
import io.s3integrity.object.WriteConditions;
import io.s3integrity.testing.Bytes;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;

class ReadsTest {
  private static final ETag HELLO = ETag.parse("5d41402abc4b2a76b9719d911017c592");

  private final IntegrityRecord source = IntegrityRecord.of(HELLO, 5, Optional.empty());

  @Test
  void get() throws IOException {
    byte[] stored = source.toBytes();
    Instant lastModified = Instant.EPOCH;
    Headers getHeaders = Headers.of(Map.of("Range", "bytes=1-2"));
    IntegrityRecord record = IntegrityRecord.fromBytes(stored);
    ReadAnswer answer = ReadAnswer.of(record, lastModified, getHeaders, Optional.empty());
    int status = answer.status(); // 200, 206 or 304
    Map<String, String> headers = answer.headers(); // the ETag, length, range and checksum
    ByteRange range = answer.range(); // for a GET, send range.length() bytes from range.offset()
    assertThat(range).isEqualTo(new ByteRange(1, 2));
    assertThat(status).isEqualTo(206);
    assertThat(headers).containsEntry("content-range", "bytes 1-2/5");
  }

  @Test
  void conditions() throws IOException {
    String target = "/b/k?If-None-Match=%2A";
    Headers sent = Headers.none();
    Headers headers = Headers.ofRequest(target, sent);
    UploadPolicy policy = UploadPolicy.strict();
    String key = "k";
    Optional<WriteConditions.Current> current = Optional.empty();
    var conditions = WriteConditions.ofPut(headers, policy.profile());
    conditions.check(key, current); // before the body, and again under the lock that commits
    assertThatThrownBy(
            () ->
                conditions.check(
                    key, Optional.of(new WriteConditions.Current(HELLO, Instant.EPOCH))))
        .hasMessageStartingWith("PreconditionFailed");
  }

  @Test
  void copy() throws IOException {
    assertThat(copyPart("hello")).isEqualTo("ell");
    assertThatThrownBy(() -> copyPart("hallo")).hasMessageStartingWith("InternalError");
  }

  private String copyPart(String onDisk) throws IOException {
    Headers headers = Headers.of(Map.of("x-amz-copy-source-range", "bytes=1-3"));
    Function<ByteRange, InputStream> storage =
        range ->
            new ByteArrayInputStream(
                Bytes.wire(onDisk), (int) range.offset(), (int) range.length());
    MultipartUpload multipart = MultipartUpload.withoutAlgorithm();
    var staging = new ByteArrayOutputStream();
    Map<Integer, IntegrityRecord> storedParts = new HashMap<>();
    int number = 1;
    var read = CheckedRead.of(source, CopyRules.sourceRange(headers, source));
    InputStream wanted = read.open(storage.apply(read.storedRange()));
    try (var copy = VerifyingInputStream.of(wanted, multipart.partCopyExpectations())) {
      copy.transferTo(staging); // a damaged source throws, with status 500
      storedParts.put(number, multipart.part(copy.result()));
    }
    assertThat(storedParts.get(number).size()).isEqualTo(3);
    return Bytes.text(staging.toByteArray());
  }

  @Test
  void opaqueETags() throws IOException {
    int status = 200;
    Headers responseHeaders = Headers.of(Map.of("ETag", HELLO.toQuoted()));
    var policy = DownloadPolicy.defaults().withOpaqueETags();
    var download = Download.parse(status, responseHeaders, List.of(), policy);
    assertThat(download.unchecked()).containsEntry("etag", Unchecked.OPAQUE);
  }

  @Test
  void multipartDownload() throws IOException {
    int status = 200;
    Headers responseHeaders = Headers.of(Map.of("ETag", "065947336a2f2a95ba8899f3675c3be6-2"));
    List<Long> partSizes = List.of(5L, 5L);
    var download = Download.parse(status, responseHeaders, partSizes);
    assertThat(download.unchecked()).isEmpty();
    assertThat(download.open(Bytes.stream(Bytes.wire("helloworld")))).hasContent("helloworld");
  }

  @Test
  void copiesWithOpaqueETags() throws IOException {
    Headers headers = Headers.none();
    var expected = CopyRules.expectations(headers, source).toBuilder().withOpaqueETags().build();
    assertThat(VerifyingInputStream.of(Bytes.stream(Bytes.wire("other")), expected))
        .hasContent("other");
  }

  record Deletion(String key, WriteConditions conditions) {}

  @Test
  void deleteObjects() throws IOException {
    byte[] xml =
        Bytes.wire("<Delete><Object><Key>k</Key><ETag>" + HELLO + "</ETag></Object></Delete>");
    String md5 = Base64.getEncoder().encodeToString(DigestUtils.md5(xml));
    Headers headers = Headers.of(Map.of("Content-MD5", md5));
    var policy = UploadPolicy.compatible();
    InputStream body = Bytes.stream(xml);
    var request = UploadRequest.parse("POST", "/bucket?delete", headers, policy);
    List<Deletion> deletions = new ArrayList<>();
    for (DeleteRequest.Target object : DeleteRequest.parse(request.open(body)).objects()) {
      deletions.add(new Deletion(object.key(), WriteConditions.ofDelete(object, policy.profile())));
    }
    var other = new WriteConditions.Current(ETag.parse("0".repeat(32)), Instant.EPOCH);
    assertThatThrownBy(() -> deletions.get(0).conditions().check("k", Optional.of(other)))
        .hasMessageStartingWith("PreconditionFailed");
  }
}
