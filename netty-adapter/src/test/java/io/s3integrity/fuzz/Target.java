package io.s3integrity.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ChecksumType;
import io.s3integrity.ETag;
import io.s3integrity.download.Download;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.Headers;
import io.s3integrity.http.Operation;
import io.s3integrity.http.Profile;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.multipart.CompleteRequest;
import io.s3integrity.multipart.MultipartUpload;
import io.s3integrity.object.CopyRules;
import io.s3integrity.object.CorruptRecordException;
import io.s3integrity.object.DeleteRequest;
import io.s3integrity.object.IntegrityRecord;
import io.s3integrity.object.MinioChecksum;
import io.s3integrity.object.Preconditions;
import io.s3integrity.object.ReadAnswer;
import io.s3integrity.object.WriteConditions;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Recording;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A parser of text or bytes from outside. Any input gives a result or its documented exception. */
enum Target {
  CHUNKED {
    @Override
    List<byte[]> seeds() {
      return Fronts.chunkedSeeds();
    }

    @Override
    void check(byte[] input) throws IOException {
      if (input.length > 0) {
        Fronts.agreeOnBody(input[0] & 0xFF, Arrays.copyOfRange(input, 1, input.length));
      }
    }
  },

  HEADERS {
    @Override
    List<byte[]> seeds() {
      List<byte[]> others =
          texts(
              "PUT /b/k¦content-length: 5¦content-md5: XUFAKrxLKna5cZ2REBfFkg==¦x-amz-checksum-crc32: NhCmhg==",
              "GET 2¦range: bytes=1-2¦if-match: \"a\", *¦if-none-match: W/\"a\"¦if-modified-since: Fri, 24 May 2013 00:00:00 GMT¦x-amz-checksum-mode: ENABLED",
              "PUT /b/k¦x-amz-copy-source-range: bytes=0-4¦x-amz-copy-source-if-match: a¦x-amz-checksum-algorithm: SHA1¦x-amz-checksum-type: COMPOSITE",
              "GET /¦range: bytes=-1¦if-range: Sunday, 06-Nov-94 08:49:37 GMT¦if-unmodified-since: Sun Nov  6 08:49:37 1994",
              "POST /b/k?uploads¦content-md5: XUFAKrxLKna5cZ2REBfFkg==¦x-goog-hash: crc32c=mnG7TA==,md5=XUFAKrxLKna5cZ2REBfFkg==¦repr-digest: md5=:XUFAKrxLKna5cZ2REBfFkg==:¦etag: W/\"a\"¦content-encoding: gzip",
              "GET /¦content-range: bytes 0-4/5¦x-amz-mp-parts-count: 1¦x-amz-checksum-type: COMPOSITE¦x-amz-checksum-crc32: NhCmhg==",
              "GET /¦content-range: bytes 0-9/10¦content-length: 10¦etag: \"065947336a2f2a95ba8899f3675c3be6-2\"¦x-amz-checksum-crc32: wpn7tg==-2¦x-amz-mp-object-size: 10");
      return Stream.concat(Head.recorded().stream(), others.stream()).toList();
    }

    @Override
    void check(byte[] input) throws IOException {
      Head head = Head.parse(input);
      Headers headers = head.headers();
      for (UploadPolicy policy : Fronts.POLICIES) {
        refusedOrNot(
            () ->
                UploadRequest.parse(head.method(), head.target(), headers, policy)
                    .open(Bytes.stream(Bytes.wire("hello")))
                    .readAllBytes());
        refusedOrNot(
            () ->
                UploadRequest.parse(
                    head.method(),
                    head.target(),
                    Headers.ofRequest(head.target(), headers),
                    policy));
        refusedOrNot(() -> UploadRequest.pathOf(head.target()));
        refusedOrNot(() -> UploadRequest.parseForm(headers, policy));
      }
      if (Operation.callName(head.method(), head.target(), headers)
          .equals(Optional.of("PutObject"))) {
        assertThat(Operation.of(head.method(), head.target(), headers))
            .isEqualTo(Operation.PUT_OBJECT);
      }
      refusedOrNot(() -> MultipartUpload.parse(headers));
      refusedOrNot(
          () ->
              ReadAnswer.of(
                  OBJECT,
                  Instant.EPOCH,
                  headers,
                  Optional.of(head.target()).filter(part -> !part.startsWith("/"))));
      refusedOrNot(
          () ->
              WriteConditions.ofPut(headers, Profile.STRICT)
                  .check(
                      "k", Optional.of(new WriteConditions.Current(OBJECT.etag(), Instant.EPOCH))));
      refusedOrNot(() -> Preconditions.checkCopySource(headers, OBJECT.etag(), Instant.EPOCH));
      refusedOrNot(() -> CopyRules.sourceRange(headers, OBJECT));
      refusedOrNot(() -> CopyRules.algorithm(headers, OBJECT));
      refusedOrNot(() -> complete(headers, Bytes.wire(PART_LIST)));
      for (int status : List.of(200, 206)) {
        refusedOrNot(
            () ->
                Download.parse(status, headers, OBJECT.partSizes())
                    .open(Bytes.stream(Bytes.wire("helloworld")))
                    .readAllBytes());
      }
    }
  },

  SIGNATURE {
    @Override
    List<byte[]> seeds() {
      return Head.recorded();
    }

    @Override
    void check(byte[] input) throws IOException {
      Signatures.check(Head.parse(input));
    }
  },

  FORM {
    @Override
    List<byte[]> seeds() {
      return Forms.bodySeeds();
    }

    @Override
    void check(byte[] input) throws IOException {
      Forms.checkBody(input);
    }
  },

  POLICY {
    @Override
    List<byte[]> seeds() {
      return Forms.policySeeds();
    }

    @Override
    void check(byte[] input) throws IOException {
      Forms.checkPolicy(input);
    }
  },

  ETAG {
    @Override
    List<byte[]> seeds() {
      return List.of(
          Bytes.wire(OBJECT.etag().toQuoted()),
          OBJECT.etag().toBytes(),
          Bytes.wire("aB".repeat(16)),
          Bytes.wire("2d".repeat(48)));
    }

    @Override
    void check(byte[] input) {
      ETag.tryParse(new String(input, UTF_8))
          .ifPresent(
              etag -> {
                assertThat(new String(input, UTF_8)).containsIgnoringCase(etag.toString());
                assertThat(ETag.fromBytes(etag.toBytes())).isEqualTo(etag);
              });
      try {
        assertThat(ETag.fromBytes(input).toBytes()).isEqualTo(input);
      } catch (IllegalArgumentException e) {
        assertThat(e.getMessage()).startsWith("Not a");
      }
    }
  },

  CHECKSUM {
    @Override
    List<byte[]> seeds() {
      return Stream.of(ChecksumAlgorithm.values())
          .map(each -> Bytes.wire(Checksum.compute(each, new byte[1]) + "-3"))
          .toList();
    }

    @Override
    void check(byte[] input) {
      String text = new String(input, UTF_8);
      for (ChecksumAlgorithm algorithm : ChecksumAlgorithm.values()) {
        Checksum.tryParse(algorithm, text).ifPresent(value -> assertThat(value).hasToString(text));
      }
    }
  },

  RECORD {
    @Override
    List<byte[]> seeds() {
      byte[] record = OBJECT.toBytes();
      return List.of(
          Arrays.copyOf(record, record.length - 4),
          MinioChecksum.of(OBJECT).orElseThrow().toBytes());
    }

    @Override
    void check(byte[] input) {
      // With the right seal, the input gets past the first check.
      byte[] sealed =
          Bytes.join(List.of(input, Checksum.compute(ChecksumAlgorithm.CRC32C, input).toBytes()));
      try {
        assertThat(IntegrityRecord.fromBytes(sealed).toBytes()).isEqualTo(sealed);
      } catch (CorruptRecordException e) {
        assertThat(e.getMessage()).startsWith("The record");
      }
      try {
        for (MinioChecksum entry : MinioChecksum.fromBytes(input)) {
          assertThat(MinioChecksum.fromBytes(entry.toBytes())).containsExactly(entry);
        }
      } catch (CorruptRecordException e) {
        assertThat(e.getMessage()).startsWith("The MinIO");
      }
    }
  },

  XML {
    @Override
    List<byte[]> seeds() {
      return List.of(
          Bytes.wire(PART_LIST),
          Recording.named("java1-deleteobjects-content-md5").body(),
          Recording.named("botocore-complete-composite-sha256").body(),
          Recording.named("java2-sync-complete-full-object-crc32").body(),
          Bytes.wire(
              "<?xml version='1.1'?><!-- c --><a:CompleteMultipartUpload xmlns:a='b'><Part><ETag>&#34;<![CDATA[x]]></ETag></Part></a:CompleteMultipartUpload>"));
    }

    @Override
    void check(byte[] input) throws IOException {
      refusedOrNot(() -> complete(Headers.none(), input));
      refusedOrNot(
          () ->
              DeleteRequest.parse(
                  VerifyingInputStream.of(Bytes.stream(input), Expectations.none())));
    }
  };

  private static final String PART_LIST =
      "<CompleteMultipartUpload><Part><PartNumber>1</PartNumber><ETag>5d41402abc4b2a76b9719d911017c592</ETag><ChecksumCRC32>NhCmhg==</ChecksumCRC32></Part></CompleteMultipartUpload>";
  private static final IntegrityRecord PART =
      IntegrityRecord.of(
          ETag.parse("5d41402abc4b2a76b9719d911017c592"), 5, Optional.of(crc("NhCmhg==")));
  private static final IntegrityRecord OBJECT =
      IntegrityRecord.ofParts(
          ETag.parse("065947336a2f2a95ba8899f3675c3be6-2"),
          Optional.of(crc("wpn7tg==-2")),
          List.of(5L, 5L),
          List.of(crc("NhCmhg=="), crc("OncRQw==")));

  interface Call {
    void run() throws IOException;
  }

  abstract List<byte[]> seeds();

  abstract void check(byte[] input) throws IOException;

  /** Lets a refusal pass, if it is fit for a log and for XML. */
  static Optional<IntegrityException> refusedOrNot(Call call) throws IOException {
    try {
      call.run();
      return Optional.empty();
    } catch (IntegrityException e) {
      assertThat(e.status()).isNotEqualTo(500);
      assertThat(e.getMessage().chars().allMatch(c -> c >= ' ')).as(e.getMessage()).isTrue();
      assertThat(e.toXml().chars().allMatch(c -> c >= ' ' || c == '\n' || c == '\t'))
          .as(e.toXml())
          .isTrue();
      return Optional.of(e);
    }
  }

  private static void complete(Headers headers, byte[] xml) throws IOException {
    CompleteRequest request = CompleteRequest.parse("id", headers, Bytes.stream(xml));
    request.listsPartsOf(OBJECT);
    request.fingerprint(OBJECT);
    MultipartUpload.of(ChecksumAlgorithm.CRC32, ChecksumType.COMPOSITE)
        .complete(request, Map.of(1, PART, 2, PART));
  }

  private static List<byte[]> texts(String... texts) {
    return Stream.of(texts).map(Bytes::wire).toList();
  }

  private static Checksum crc(String text) {
    return Checksum.parse(ChecksumAlgorithm.CRC32, text);
  }
}
