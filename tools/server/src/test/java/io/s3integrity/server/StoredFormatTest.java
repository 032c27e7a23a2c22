package io.s3integrity.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Client;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;

class StoredFormatTest extends Served {
  /** Written field by field from the manual, with Python. Every later release has to read it. */
  private static final byte[] VERSION_1 =
      HexFormat.of()
          .parseHex(
              "68656c6c6f00066275636b657400016b0000013ed3d5bc0000000001000c636f6e74656e"
                  + "742d74797065000a746578742f706c61696e00010001105d41402abc4b2a76b9719d9110"
                  + "17c59205003610a686364628260000005040f2feb701");

  @Test
  void readsAFileOfVersion1() throws IOException {
    Files.write(file(), VERSION_1);
    Client.Response object = call("GET /bucket/k", "x-amz-checksum-mode: ENABLED");
    assertThat(object.text()).isEqualTo("hello");
    assertThat(object.headers())
        .containsAllEntriesOf(
            Map.of(
                "content-type",
                "text/plain",
                "x-amz-checksum-crc32",
                "NhCmhg==",
                "last-modified",
                "Fri, 24 May 2013 00:00:00 GMT"));
  }

  /** The server wrote these itself: two objects, and an upload with one part. */
  @Test
  void opensADirectoryThatAReleaseStored() throws IOException {
    FileUtils.copyDirectory(Path.of("src/test/resources/stored-v1").toFile(), directory.toFile());
    restart(Duration.ofMinutes(2));
    String list =
        "<CompleteMultipartUpload><Part><PartNumber>#</PartNumber><ChecksumCRC32>NhCmhg==</ChecksumCRC32>"
            + "<ETag>5d41402abc4b2a76b9719d911017c592</ETag></Part></CompleteMultipartUpload>";
    String done = "POST /bucket/done?uploadId=e6659ec4-d4c1-4d60-b49a-3743323fc83e";

    assertThat(send(done, list.replace("#", "7")).outcome()).isEqualTo("200");
    String open = "POST /bucket/open?uploadId=" + call("GET /bucket?uploads").value("UploadId");
    assertThat(send(open, list.replace("#", "1")).outcome()).isEqualTo("200");
    for (String key : List.of("plain", "done", "open")) {
      assertThat(call("GET /bucket/" + key).text()).isEqualTo("hello");
      assertThat(call("PUT /bucket/copy", "x-amz-copy-source: bucket/" + key).outcome())
          .isEqualTo("200");
    }
    assertThat(call("HEAD /bucket/open").headers()).containsEntry("x-amz-meta-a", "b");
  }

  @Test
  void aCutOrDamagedEndingIsAnErrorUntilTheObjectIsReplaced() throws IOException {
    for (int i = "hello".length(); i < VERSION_1.length; i++) {
      for (byte[] bad : List.of(Bytes.flip(VERSION_1, i), Arrays.copyOf(VERSION_1, i))) {
        Files.write(file(), bad);
        assertThatThrownBy(() -> StoredFile.open(file())).hasMessageContaining("damaged");
      }
    }
    assertThat(call("GET /bucket/k").outcome()).isEqualTo("500 InternalError");
    send("PUT /bucket/k", "new");
    assertThat(call("GET /bucket/k").text()).isEqualTo("new");
  }

  private Path file() {
    return objectFile("k");
  }

  @Test
  void damagedContentIsNotCopiedUnderANewChecksum() throws IOException {
    Files.write(file(), Bytes.flip(VERSION_1, 0));
    assertThat(call("PUT /bucket/copy", "x-amz-copy-source: bucket/k").outcome())
        .isEqualTo("500 InternalError");
    assertThat(call("HEAD /bucket/copy").status()).isEqualTo(404);
  }

  @Test
  void aDamagedUploadDoesNotStopTheServer() throws IOException {
    String id = call("POST /bucket/k?uploads").value("UploadId");
    Files.write(directory.resolve("uploads/" + id + "/upload"), new byte[3]);
    restart(Duration.ofMinutes(2));
    assertThat(call("GET /bucket/k?uploadId=" + id).outcome()).isEqualTo("404 NoSuchUpload");
  }
}
