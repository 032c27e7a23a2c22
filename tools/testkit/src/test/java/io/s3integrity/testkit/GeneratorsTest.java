package io.s3integrity.testkit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.s3integrity.chunked.SigningKey;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.Headers;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.multipart.CompleteRequest;
import io.s3integrity.multipart.MultipartUpload;
import io.s3integrity.object.IntegrityRecord;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.SeededProperty;
import io.s3integrity.testkit.internal.judge.Case;
import io.s3integrity.testkit.internal.judge.CaseCode;
import io.s3integrity.testkit.internal.wire.Request;
import io.s3integrity.verify.VerifiedPayload;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GeneratorsTest {
  private static final Endpoint ENDPOINT =
      Endpoint.of(URI.create("http://127.0.0.1:1"), "id", "secret");
  private static final UploadPolicy POLICY =
      UploadPolicy.strict().withSigningKey(SigningKey.fromSecret("secret"));

  @ParameterizedTest
  @CsvSource({
    "CRC32,y/Q5Jg==",
    "CRC32C,4waSgw==",
    "CRC64NVME,rosUhgp5mIg=",
    "SHA1,98O8HYCOBHMq32eZZczDTKeuNEE=",
    "MD5,JfnnlDI7RTiF9RgfG2JNCw==",
    "SHA256,FeKw08M4keuw8e9gnsQZQgwg4yDOlMZfvIwzEkSOsiU=",
    "SHA512,2eZ2LdHI6vbWGzxhkvxAjU1tXxF20MKRabwk5xw/J0rSf81YEbMT1oH35V7ALXPUmclUVba1u1A6z1dPuo/+hQ==",
    "XXHASH64,jLhB20DmroM=",
    "XXHASH3,ctyxi2ehff8=",
    "XXHASH128,MxGUd+3l3NXpcWQnaB1YYA=="
  })
  void algorithmsGiveS3sCheckValues(Algorithm algorithm, String value) {
    assertThat(algorithm.checksum(Bytes.wire("123456789"))).isEqualTo(value);
  }

  @Provide
  Arbitrary<Upload> uploads() {
    return S3Arbitraries.uploads();
  }

  @Provide
  Arbitrary<DamagedUpload> damaged() {
    return S3Arbitraries.damagedUploads();
  }

  @Provide
  Arbitrary<UploadInParts> multipart() {
    return S3Arbitraries.multipartUploads(100);
  }

  @SeededProperty
  void validUploadsPassAtAnySplit(@ForAll("uploads") Upload upload, @ForAll Random random)
      throws IOException {
    SignedRequest request = upload.toRequest(ENDPOINT, "/bucket/key");
    List<byte[]> pieces = S3Arbitraries.splits(request.body()).generator(100).next(random).value();
    try (var body =
        UploadRequest.parse("PUT", "/b/k", Headers.of(request.headers()), POLICY)
            .open(Bytes.stream(pieces))) {
      assertThat(body.readAllBytes()).isEqualTo(upload.payload());
      assertThat(body.result().etag()).hasToString(upload.etag());
    }
  }

  @SeededProperty
  void damagedUploadsGetTheirError(@ForAll("damaged") DamagedUpload upload) {
    IntegrityException refusal =
        catchThrowableOfType(
            IntegrityException.class,
            () -> read(upload.toRequest(ENDPOINT, "/bucket/key"), POLICY));
    assertThat(refusal.status() + refusal.code()).isEqualTo(upload.status() + upload.code());
  }

  @SeededProperty
  void aCaseComesBackFromItsCode(@ForAll("damaged") DamagedUpload upload) {
    var back =
        (Case.Damaged)
            CaseCode.parse(CaseCode.of(new Case.Damaged(upload.original().spec, upload.damage())));
    assertThat(back.upload()).hasToString(upload.toString());
    assertThat(back.upload().original().payload()).isEqualTo(upload.original().payload());
  }

  @SeededProperty
  void multipartUploadsComplete(@ForAll("multipart") UploadInParts upload) throws IOException {
    var rules = MultipartUpload.parse(Headers.of(upload.createHeaders())).withMinPartSize(100);
    Map<Integer, IntegrityRecord> parts = new HashMap<>();
    for (Upload part : upload.parts()) {
      parts.put(
          parts.size() + 1,
          rules.part(read(part.toRequest(ENDPOINT, "/bucket/key"), rules.partPolicy(POLICY))));
    }
    IntegrityRecord object =
        rules.complete(
            CompleteRequest.parse(
                "id", Headers.none(), Bytes.stream(Bytes.wire(upload.completeXml()))),
            parts);
    assertThat(object.etag()).hasToString(upload.etag());
    upload
        .checksum()
        .ifPresent(value -> assertThat(object.checksum().orElseThrow()).hasToString(value));
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aPrintedRequestIsTheCommandThatGivesItsBytes() throws IOException {
    byte[] everyByteAndADigit =
        IntStream.range(0, 256)
            .mapToObj(i -> (char) i + "7")
            .collect(Collectors.joining())
            .getBytes(ISO_8859_1);
    var request =
        new SignedRequest(new Request("PUT", "/b/%41'", Map.of("a", "b"), everyByteAndADigit));
    assertThat(
            new ProcessBuilder("sh", "-c", request.toString())
                .start()
                .getInputStream()
                .readAllBytes())
        .isEqualTo(request.toBytes());
  }

  private static VerifiedPayload read(SignedRequest request, UploadPolicy policy)
      throws IOException {
    try (var body =
        UploadRequest.parse("PUT", "/b/k", Headers.of(request.headers()), policy)
            .open(Bytes.stream(request.body()))) {
      body.transferTo(OutputStream.nullOutputStream());
      return body.result();
    }
  }
}
