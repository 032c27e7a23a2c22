package io.s3integrity.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.testing.Client;
import java.io.IOException;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ListingTest extends Served {
  /** In UTF-8 order, which differs from UTF-16 order in the last two. */
  private static final List<String> KEYS = List.of("a b", "dir/1", "dir/2", "e+", "\uFF21", "😀");

  @BeforeEach
  void putObjects() throws IOException {
    for (String key : KEYS) {
      send("PUT /bucket/" + encode(key), "x");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "x-id=V1,marker,NextMarker",
    "list-type=2,continuation-token,NextContinuationToken",
    "versions,key-marker,NextKeyMarker"
  })
  void pagesThroughKeysAndPrefixes(String kind, String marker, String next) throws IOException {
    List<String> names = new ArrayList<>();
    String from = "";
    while (true) {
      Client.Response page = call("GET /bucket?" + kind + "&delimiter=/&max-keys=1" + from);
      names.addAll(page.values("Key"));
      names.addAll(page.values("CommonPrefixes"));
      if (page.value("IsTruncated").equals("false")) {
        break;
      }
      from = "&" + marker + "=" + encode(page.value(next));
    }
    assertThat(names).containsExactly("a b", "dir/", "e+", "\uFF21", "😀");
  }

  @Test
  void filtersAndEncodes() throws IOException {
    assertThat(call("GET /bucket?prefix=dir/&delimiter=/").values("Key"))
        .containsExactly("dir/1", "dir/2");
    assertThat(
            call("GET /bucket?list-type=2&start-after=dir/2&max-keys=1&encoding-type=url")
                .value("Key"))
        .isEqualTo("e%2B");
    assertThat(call("GET /bucket?versions").values("VersionId"))
        .hasSameSizeAs(KEYS)
        .containsOnly("null");
    assertThat(call("GET /bucket?max-keys=0").values("Key")).isEmpty();
    assertThat(call("GET /").values("Name")).containsExactly("bucket");
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }
}
