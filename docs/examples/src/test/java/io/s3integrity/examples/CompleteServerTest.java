package io.s3integrity.examples;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import io.s3integrity.testing.Client;
import io.s3integrity.testing.Form;
import io.s3integrity.testkit.Endpoint;
import io.s3integrity.testkit.Outcome;
import io.s3integrity.testkit.S3Contract;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.codec.digest.HmacAlgorithms;
import org.apache.commons.codec.digest.HmacUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CompleteServerTest {
  private static final String HELLO_ETAG = '"' + DigestUtils.md5Hex("hello") + '"';

  private HttpServer server;
  private URI endpoint;

  @BeforeEach
  void start() throws IOException {
    server = new CompleteServer().start(0);
    endpoint = URI.create("http://127.0.0.1:" + server.getAddress().getPort());
    call("PUT /bucket");
    send("PUT /bucket/k", "hello");
  }

  @AfterEach
  void stop() {
    server.stop(0);
    ((ExecutorService) server.getExecutor()).shutdown();
  }

  @Test
  void isShortAndHoldsNoneOfS3sRules() throws IOException {
    String source =
        Files.readString(Path.of("src/test/java/io/s3integrity/examples/CompleteServer.java"));
    String code =
        source.substring(source.indexOf(';', source.lastIndexOf("\nimport ")) + 1).strip();

    assertThat(code.lines()).hasSizeLessThanOrEqualTo(200);
    assertThat(code).doesNotContainPattern("(?i)x-amz|etag|content-|\"if-|\"range|</|\"<");
  }

  @Test
  void passesTheContractWithNothingSkipped() throws IOException {
    var contract = S3Contract.of(Endpoint.of(endpoint, "test", "testsecret")).withAuthentication();

    assertThat(contract.withTries(1).run(progress -> {}).results())
        .hasSizeGreaterThan(80)
        .filteredOn(result -> result.outcome() != Outcome.PASSED)
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      GET /bucket/k    | Range: bytes=1-2                   | 206               | el
      GET /k           | Host: bucket.localhost:9000        | 200               | hello
      HEAD /bucket/k   | A: b                               | 200               |
      HEAD /bucket/j   | A: b                               | 404               |
      GET /bucket/k    | If-None-Match: *                   | 304               |
      GET /bucket/k    | If-Match: "x"                      | 412 PreconditionFailed |
      GET /bucket/k    | Range: bytes=9-                    | 416 InvalidRange  |
      GET /bucket/k?attributes | x-amz-object-attributes: ObjectSize | 200      | <ObjectSize>5<
      PUT /bucket/k    | If-None-Match: *                   | 412 PreconditionFailed |
      PUT /bucket/j    | x-amz-copy-source: bucket/k        | 200               | 5d41402abc4b2a76b9719d911017c592
      PUT /bucket/k    | x-amz-copy-source: bucket/j        | 404 NoSuchKey     |
      PUT /none/k      | A: b                               | 404 NoSuchBucket  |
      PUT /bucket/k?tagging | A: b                          | 501 NotImplemented |
      DELETE /bucket/k | If-Match: "x"                      | 412 PreconditionFailed |
      DELETE /bucket/k?versionId=7 | A: b                   | 400 InvalidArgument |
      DELETE /bucket   | A: b                               | 409 BucketNotEmpty |
      """)
  void answersAndLeavesTheObjectAlone(String line, String header, String outcome, String text)
      throws IOException {
    Client.Response response = call(line, header);

    assertThat(response.outcome()).isEqualTo(outcome);
    assertThat(response.text()).contains(Objects.toString(text, ""));
    assertThat(call("GET /bucket/k").text()).isEqualTo("hello");
  }

  @Test
  void copiesListsAndCompletesAPart() throws IOException {
    String upload = "/bucket/j?uploadId=" + call("POST /bucket/j?uploads").value("UploadId");
    String list =
        "<CompleteMultipartUpload><Part><PartNumber>2</PartNumber><ETag>%s</ETag></Part></CompleteMultipartUpload>"
            .formatted(HELLO_ETAG);

    call("PUT " + upload + "&partNumber=2", "x-amz-copy-source: bucket/k");
    assertThat(call("GET " + upload).value("ETag")).isEqualTo(HELLO_ETAG);
    assertThat(List.of(send("POST " + upload, list), send("POST " + upload, list)))
        .map(response -> response.value("ETag"))
        .containsOnly('"' + DigestUtils.md5Hex(DigestUtils.md5("hello")) + "-1\"");
    assertThat(call("GET /bucket/j").text()).isEqualTo("hello");
    assertThat(call("DELETE " + upload).outcome()).isEqualTo("404 NoSuchUpload");
  }

  @Test
  void abortsAnUploadAndDeletesAList() throws IOException {
    String upload = "/bucket/j?uploadId=" + call("POST /bucket/j?uploads").value("UploadId");
    String list = "<Delete><Object><Key>k</Key></Object></Delete>";
    String md5 = "Content-MD5: " + Base64.getEncoder().encodeToString(DigestUtils.md5(list));

    assertThat(call("DELETE " + upload).outcome()).isEqualTo("204");
    assertThat(send("PUT " + upload + "&partNumber=1", "a").outcome())
        .isEqualTo("404 NoSuchUpload");
    assertThat(send("POST /bucket?delete", list, md5).value("Deleted")).isEqualTo("k");
    assertThat(call("DELETE /bucket").outcome()).isEqualTo("204");
  }

  @Test
  void takesAFormAsBoto3SignsIt() throws IOException {
    String policy =
        Form.base64(
            "{'expiration':'9999-01-01T00:00:00Z','conditions':[{'bucket':'bucket'},{'key':'up/k'},['content-length-range',0,5]]}");
    byte[] signature = new HmacUtils(HmacAlgorithms.HMAC_SHA_1, "testsecret").hmac(policy);
    Form form =
        Form.anonymous()
            .plus("AWSAccessKeyId", "test")
            .plus("policy", policy)
            .plus("signature", Base64.getEncoder().encodeToString(signature));

    try (var client = new Client(endpoint)) {
      assertThat(client.write(form.post().bytes()).read().headers())
          .containsEntry("etag", HELLO_ETAG);
      assertThat(client.write(form.withFile("jello!").post().bytes()).read().outcome())
          .isEqualTo("400 EntityTooLarge");
    }
    assertThat(call("GET /bucket/up/k").text()).isEqualTo("hello");
  }

  @Test
  void anUploadToADomainThatIsNotKnownMakesNoBucket() throws IOException {
    assertThat(send("PUT /key", "hello", "Host: bucket.example").outcome())
        .isEqualTo("400 MalformedXML");
    assertThat(call("GET /key/k").outcome()).isEqualTo("404 NoSuchBucket");
  }

  private Client.Response call(String line, String... headers) throws IOException {
    return send(line, "", headers);
  }

  private Client.Response send(String line, String body, String... headers) throws IOException {
    return SignedCalls.send(endpoint, line, body, headers);
  }
}
