package io.s3integrity.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.s3integrity.Lines;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.testing.Bytes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StagedUploadTest {
  private static final String BODY = "3¦hel¦2¦lo¦0¦x-amz-checksum-crc32:NhCmhg==¦¦";

  @TempDir Path staging;
  private Path target;
  private StagedUpload staged;

  @BeforeEach
  void begin(@TempDir Path objects) throws IOException {
    target = Files.writeString(objects.resolve("object"), "old");
    String headers =
        "x-amz-content-sha256: STREAMING-UNSIGNED-PAYLOAD-TRAILER; x-amz-trailer: x-amz-checksum-crc32";
    staged =
        StagedUpload.in(
            staging,
            UploadRequest.parse("PUT", "/b/k", Lines.headers(headers), UploadPolicy.compatible()));
  }

  @Test
  void aGoodPayloadReplacesTheTargetOnce() throws IOException {
    for (byte[] piece : Bytes.split(Bytes.wire(BODY), 4)) {
      assertThat(staged.write(ByteBuffer.wrap(piece))).isEqualTo(piece.length);
    }
    assertThat(target).hasContent("old");
    assertThat(staged.commit(target).etag()).hasToString(DigestUtils.md5Hex("hello"));
    assertThatThrownBy(() -> staged.commit(target)).isInstanceOf(ClosedChannelException.class);
    staged.close();
    assertThat(target).hasContent("hello");
    assertThat(staging).isEmptyDirectory();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "3¦hel¦", "5¦jello¦0¦x-amz-checksum-crc32:NhCmhg==¦¦"})
  void aBadOneLeavesItAlone(String body) throws IOException {
    staged.write(ByteBuffer.wrap(Bytes.wire(body)));
    for (int i = 0; i < 2; i++) {
      assertThatThrownBy(() -> staged.commit(target)).isInstanceOf(IntegrityException.class);
    }
    staged.close();
    assertThat(target).hasContent("old");
    assertThat(staging).isEmptyDirectory();
  }

  @Test
  void whatWasClosedCannotBeCommitted() throws IOException {
    staged.write(ByteBuffer.wrap(Bytes.wire(BODY)));
    staged.close();
    assertThatThrownBy(() -> staged.commit(target)).isInstanceOf(ClosedChannelException.class);
    assertThat(target).hasContent("old");
    assertThat(staging).isEmptyDirectory();
  }

  @Test
  void theVerdictComesBeforeTheMove() throws IOException {
    staged.write(ByteBuffer.wrap(Bytes.wire(BODY)));

    assertThat(staged.finish().etag()).hasToString(DigestUtils.md5Hex("hello"));
    assertThat(target).hasContent("old");
    assertThatThrownBy(() -> staged.write(ByteBuffer.allocate(1)))
        .isInstanceOf(IllegalStateException.class);
    assertThat(staged.finish()).isSameAs(staged.commit(target));
    assertThat(target).hasContent("hello");
  }

  @Test
  void aHostCanStillGiveUpAfterTheVerdict() throws IOException {
    staged.write(ByteBuffer.wrap(Bytes.wire(BODY)));
    staged.finish();
    staged.close();

    assertThatThrownBy(() -> staged.commit(target)).isInstanceOf(ClosedChannelException.class);
    assertThat(target).hasContent("old");
    assertThat(staging).isEmptyDirectory();
  }
}
