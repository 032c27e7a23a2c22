package io.s3integrity.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.minio.GetObjectArgs;
import io.minio.ListObjectsArgs;
import io.minio.MakeBucketArgs;
import io.minio.MinioClient;
import io.minio.PutObjectArgs;
import io.minio.StatObjectArgs;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Recording;
import java.io.InputStream;
import java.util.Objects;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MinioJavaTest extends Served {
  @ParameterizedTest
  @CsvSource({"0,", "300000,", "11000000,-3"})
  void putsAndGetsOnItsDefaults(int size, String suffix) throws Exception {
    byte[] content = Bytes.random(size, size);
    try (var minio =
        MinioClient.builder()
            .endpoint(server.endpoint().toString())
            .region("us-east-1")
            .credentials("test", Recording.SECRET)
            .build()) {
      minio.makeBucket(MakeBucketArgs.builder().bucket("minio").build());
      var put =
          minio.putObject(
              PutObjectArgs.builder().bucket("minio").object("k").stream(
                      Bytes.stream(content), (long) size, null)
                  .build());
      byte[] hashed =
          suffix == null
              ? content
              : Bytes.join(Bytes.split(content, 5 << 20).stream().map(DigestUtils::md5).toList());
      assertThat(put.etag()).contains(DigestUtils.md5Hex(hashed) + Objects.toString(suffix, ""));
      try (InputStream got =
          minio.getObject(GetObjectArgs.builder().bucket("minio").object("k").build())) {
        assertThat(got.readAllBytes()).isEqualTo(content);
      }
      assertThat(
              minio.statObject(StatObjectArgs.builder().bucket("minio").object("k").build()).size())
          .isEqualTo(size);
      assertThat(
              minio
                  .listObjects(ListObjectsArgs.builder().bucket("minio").build())
                  .iterator()
                  .next()
                  .get()
                  .objectName())
          .isEqualTo("k");
    }
  }
}
