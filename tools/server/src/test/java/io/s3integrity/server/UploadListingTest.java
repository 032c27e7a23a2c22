package io.s3integrity.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.testing.Client;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UploadListingTest extends Served {
  /** Each upload's key and id, in the order in which S3 lists them. */
  private final List<String> uploads = new ArrayList<>();

  @BeforeEach
  void createUploads() throws IOException {
    for (String key : List.of("a+", "b", "b", "b", "b", "dir/1", "dir/2", "e")) {
      uploads.add(key + " " + call("POST /bucket/" + key + "?uploads").value("UploadId"));
    }
    call("PUT /other");
    call("POST /other/k?uploads");
  }

  @Test
  void listsByKeyAndThenByAgeAlsoAfterARestart() throws IOException {
    restart(Duration.ofMinutes(2));
    Client.Response all = call("GET /bucket?uploads");
    assertThat(listed(all)).isEqualTo(uploads);
    assertThat(all.values("Initiated")).hasSameSizeAs(uploads);
    assertThat(all.value("IsTruncated")).isEqualTo("false");
    assertThat(call("GET /none?uploads").outcome()).isEqualTo("404 NoSuchBucket");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void pagesLoseNothingWhileTheirUploadsAreAborted(boolean abort) throws IOException {
    List<String> names = new ArrayList<>();
    String from = "";
    while (true) {
      Client.Response page = call("GET /bucket?uploads&delimiter=/&max-uploads=1" + from);
      names.addAll(listed(page));
      names.addAll(page.values("CommonPrefixes"));
      for (String upload : abort ? listed(page) : List.<String>of()) {
        assertThat(call("DELETE /bucket/" + upload.replace(" ", "?uploadId=")).status())
            .isEqualTo(204);
      }
      if (page.value("IsTruncated").equals("false")) {
        break;
      }
      from =
          "&key-marker=%s&upload-id-marker=%s"
              .formatted(
                  page.value("NextKeyMarker").replace("+", "%2B"),
                  page.value("NextUploadIdMarker"));
    }
    uploads.set(5, "dir/");
    uploads.remove(6);
    assertThat(names).isEqualTo(uploads);
    assertThat(call("GET /bucket?uploads").values("Upload")).hasSize(abort ? 2 : 8);
  }

  @Test
  void filtersAndEncodes() throws IOException {
    assertThat(call("GET /bucket?uploads&prefix=dir/&delimiter=").values("Key"))
        .containsExactly("dir/1", "dir/2");
    assertThat(call("GET /bucket?uploads&key-marker=b").values("Key"))
        .containsExactly("dir/1", "dir/2", "e");
    assertThat(call("GET /bucket?uploads&upload-id-marker=z").values("Key")).hasSize(8);
    assertThat(call("GET /bucket?uploads&prefix=a&encoding-type=url").value("Key"))
        .isEqualTo("a%2B");
    assertThat(call("GET /bucket?uploads&max-uploads=0").values("Key")).isEmpty();
    assertThat(call("GET /bucket?uploads&max-uploads=x").outcome())
        .isEqualTo("400 InvalidArgument");
  }

  @Test
  void namesAnUploadsChecksum() throws IOException {
    call("POST /bucket/sum?uploads", "x-amz-checksum-algorithm: SHA1");
    Client.Response page = call("GET /bucket?uploads&prefix=sum");
    assertThat(page.value("ChecksumAlgorithm") + page.value("ChecksumType"))
        .isEqualTo("SHA1COMPOSITE");
  }

  private static List<String> listed(Client.Response page) {
    List<String> names = new ArrayList<>();
    for (String id : page.values("UploadId")) {
      names.add(page.values("Key").get(names.size()) + " " + id);
    }
    return names;
  }
}
