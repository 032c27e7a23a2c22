package io.s3integrity.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.testing.Client;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Base64;
import java.util.List;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DeleteTest extends Served {
  private static final String HELLO_ETAG = '"' + DigestUtils.md5Hex("hello") + '"';

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "<Delete/>",
        "<Delete><Object><Key>k</Key></Object></Delete><",
        "<Delete><Key>k</Key></Delete>",
        "<Delete><Object/></Delete>",
        "<!DOCTYPE x [\1]><Delete/>",
        "<Delete><Object><Key>k</Key>",
        "<!DOCTYPE Delete [<!ENTITY k 'k'>]><Delete><Object><Key>&k;</Key></Object></Delete>"
      })
  void aMalformedDeleteListDeletesNothing(String xml) throws IOException {
    send("PUT /bucket/k", "hello");
    assertThat(deleteMany(xml).outcome()).isEqualTo("400 MalformedXML");
    assertThat(call("HEAD /bucket/k").status()).isEqualTo(200);
  }

  @Test
  void aDeleteTakesAnyETag() throws IOException {
    send("PUT /bucket/k", "hello");
    assertThat(call("DELETE /bucket/k", "If-Match: *").status()).isEqualTo(204);
    assertThat(call("DELETE /bucket/k", "If-Match: *").outcome()).isEqualTo("404 NoSuchKey");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void eachKeyOfAListHasItsOwnCondition(boolean quiet) throws IOException {
    for (String key : List.of("current", "stale", "any", "plain")) {
      send("PUT /bucket/" + key, "hello");
    }

    Client.Response result =
        deleteMany(
            """
            <Delete><Quiet>%s</Quiet>
              <Object><Key>stale</Key><ETag>"x"</ETag></Object>
              <Object><Key>current</Key><ETag>%s</ETag></Object>
              <Object><Key>missing</Key><ETag>*</ETag></Object>
              <Object><Key>any</Key><ETag>*</ETag></Object>
              <Object><Key>plain</Key></Object>
            </Delete>
            """
                .formatted(quiet, HELLO_ETAG));

    assertThat(result.status()).isEqualTo(200);
    assertThat(result.values("Code")).containsExactly("PreconditionFailed", "NoSuchKey");
    assertThat(result.values("Error").get(0)).startsWith("stale");
    assertThat(result.values("Deleted"))
        .isEqualTo(quiet ? List.of() : List.of("current", "any", "plain"));
    assertThat(call("GET /bucket").values("Key")).containsExactly("stale");
  }

  @ParameterizedTest
  @ValueSource(strings = {"<Size>5</Size>", "<LastModifiedTime>x</LastModifiedTime>"})
  void aDirectoryBucketsConditionRefusesTheWholeList(String condition) throws IOException {
    send("PUT /bucket/k", "hello");
    String xml =
        "<Delete><Object><Key>k</Key></Object><Object><Key>j</Key>"
            + condition
            + "</Object></Delete>";
    assertThat(deleteMany(xml).outcome()).isEqualTo("501 NotImplemented");
    assertThat(call("HEAD /bucket/k").status()).isEqualTo(200);
  }

  @Test
  void aDamagedObjectDoesNotStopTheRestOfAList() throws IOException {
    send("PUT /bucket/k", "hello");
    Files.write(objectFile("damaged"), new byte[2]);

    Client.Response result =
        deleteMany(
            "<Delete><Object><Key>damaged</Key><ETag>*</ETag></Object><Object><Key>k</Key></Object></Delete>");

    assertThat(result.values("Code")).containsExactly("InternalError");
    assertThat(result.values("Deleted")).containsExactly("k");
  }

  private Client.Response deleteMany(String xml) throws IOException {
    String md5 = "Content-MD5: " + Base64.getEncoder().encodeToString(DigestUtils.md5(xml));
    return send("POST /bucket?delete", xml, md5);
  }
}
