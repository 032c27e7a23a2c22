package io.s3integrity.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Recording;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.core.async.AsyncRequestBody;
import software.amazon.awssdk.core.async.AsyncResponseTransformer;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3AsyncClient;
import software.amazon.awssdk.services.s3.S3BaseClientBuilder;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.ChecksumAlgorithm;
import software.amazon.awssdk.services.s3.model.ChecksumMode;
import software.amazon.awssdk.services.s3.model.CompletedPart;
import software.amazon.awssdk.services.s3.model.ObjectIdentifier;

/** The AWS SDK for Java 2.x on its defaults, which validate the checksum of every download. */
class AwsSdkTest extends Served {
  private static final byte[] SMALL = Bytes.random(300_000, 1);
  private static final byte[] LARGE = Bytes.random((17 << 20) + 5, 2);

  @Test
  void syncClientPutsAndGets() throws IOException {
    try (var s3 = local(S3Client.builder())) {
      var put = s3.putObject(b -> b.bucket("bucket").key("ü k+"), RequestBody.fromBytes(SMALL));
      assertThat(put.eTag()).isEqualTo('"' + DigestUtils.md5Hex(SMALL) + '"');
      var got =
          s3.getObjectAsBytes(
              b -> b.bucket("bucket").key("ü k+").checksumMode(ChecksumMode.ENABLED));
      assertThat(got.asByteArray()).isEqualTo(SMALL);
      assertThat(got.response().checksumCRC32()).isNotNull().isEqualTo(put.checksumCRC32());
      assertThat(
              s3.getObjectAsBytes(
                      b ->
                          b.bucket("bucket")
                              .key("ü k+")
                              .range("bytes=-2")
                              .checksumMode(ChecksumMode.ENABLED))
                  .asByteArray())
          .hasSize(2);

      assertThat(s3.listObjectsV2(b -> b.bucket("bucket")).contents().get(0).key())
          .isEqualTo("ü k+");
      s3.deleteObjects(
          b ->
              b.bucket("bucket")
                  .delete(d -> d.objects(ObjectIdentifier.builder().key("ü k+").build())));
      s3.deleteBucket(b -> b.bucket("bucket"));
      assertThat(s3.listBuckets().buckets()).isEmpty();
    }
  }

  @Test
  void theSdkGetsNoDamagedObject() throws IOException {
    send("PUT /bucket/k", "hello", "x-amz-checksum-crc32: NhCmhg==");
    flipByte(objectFile("k"), 0);

    try (var s3 = local(S3Client.builder())) {
      assertThatThrownBy(() -> s3.getObjectAsBytes(b -> b.bucket("bucket").key("k")))
          .hasMessageContaining("Status Code: 500");
    }
  }

  @ParameterizedTest
  @CsvSource({",", "CRC32,COMPOSITE", "CRC32,FULL_OBJECT"})
  void syncClientUploadsParts(String algorithm, String type) {
    try (var s3 = local(S3Client.builder())) {
      String id =
          s3.createMultipartUpload(
                  b -> b.bucket("bucket").key("k").checksumAlgorithm(algorithm).checksumType(type))
              .uploadId();
      List<CompletedPart> parts = new ArrayList<>();
      for (byte[] piece : Bytes.split(LARGE, 8 << 20)) {
        int number = parts.size() + 1;
        var part =
            s3.uploadPart(
                b -> b.bucket("bucket").key("k").uploadId(id).partNumber(number),
                RequestBody.fromBytes(piece));
        parts.add(
            CompletedPart.builder()
                .partNumber(number)
                .eTag(part.eTag())
                .checksumCRC32(algorithm == null ? null : part.checksumCRC32())
                .build());
      }
      assertThat(
              s3.completeMultipartUpload(
                      b ->
                          b.bucket("bucket")
                              .key("k")
                              .uploadId(id)
                              .multipartUpload(m -> m.parts(parts)))
                  .eTag())
          .isEqualTo(etagOfLarge());
      assertThat(
              s3.getObjectAsBytes(
                      b -> b.bucket("bucket").key("k").checksumMode(ChecksumMode.ENABLED))
                  .asByteArray())
          .isEqualTo(LARGE);
      var attributes =
          s3.getObjectAttributes(
              b ->
                  b.bucket("bucket")
                      .key("k")
                      .objectAttributesWithStrings("ObjectParts", "ObjectSize"));
      assertThat(attributes.objectParts().totalPartsCount()).isEqualTo(3);
      assertThat(attributes.objectSize()).isEqualTo(LARGE.length);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void asyncClientPutsCopiesAndGets(boolean multipart) {
    try (var s3 = local(S3AsyncClient.builder().multipartEnabled(multipart))) {
      var put =
          s3.putObject(b -> b.bucket("bucket").key("k"), AsyncRequestBody.fromBytes(LARGE)).join();
      assertThat(put.eTag())
          .isEqualTo(multipart ? etagOfLarge() : '"' + DigestUtils.md5Hex(LARGE) + '"');
      s3.copyObject(
              b ->
                  b.sourceBucket("bucket")
                      .sourceKey("k")
                      .destinationBucket("bucket")
                      .destinationKey("copy")
                      .checksumAlgorithm(ChecksumAlgorithm.CRC32_C))
          .join();
      for (String key : List.of("k", "copy")) {
        var got =
            s3.getObject(
                b -> b.bucket("bucket").key(key).checksumMode(ChecksumMode.ENABLED),
                AsyncResponseTransformer.toBytes());
        assertThat(got.join().asByteArray()).isEqualTo(LARGE);
      }
    }
  }

  private static String etagOfLarge() {
    return '"'
        + DigestUtils.md5Hex(
            Bytes.join(Bytes.split(LARGE, 8 << 20).stream().map(DigestUtils::md5).toList()))
        + "-3\"";
  }

  private <B extends S3BaseClientBuilder<B, C>, C> C local(B builder) {
    return builder
        .endpointOverride(server.endpoint())
        .region(Region.US_EAST_1)
        .credentialsProvider(
            StaticCredentialsProvider.create(AwsBasicCredentials.create("test", Recording.SECRET)))
        .build();
  }
}
