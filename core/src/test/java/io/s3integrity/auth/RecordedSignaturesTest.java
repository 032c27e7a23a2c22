package io.s3integrity.auth;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.Outcome;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Recording;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class RecordedSignaturesTest {
  private static final RequestAuthenticator ANY_TIME =
      RequestAuthenticator.create()
          .withRegions("us-east-1")
          .withoutClockChecks()
          .withAnonymousAllowed();
  private static final KeyLookup KEYS = KeyLookup.of("test", Recording.SECRET);
  private static final Map<String, String> NOT_VERIFIED =
      Map.of(
          "boto3-sigv2-content-md5.http", "400 InvalidRequest",
          "botocore-anonymous-unsigned-trailer-crc32.http", "anonymous",
          "curl-sigv4-no-content-sha256.http", "400 InvalidRequest");

  static Stream<Recording> signed() {
    return Recording.all().stream().filter(each -> !NOT_VERIFIED.containsKey(each.name()));
  }

  @Test
  void allButThreeVerify() {
    Map<String, String> outcomes =
        Recording.all().stream()
            .collect(
                Collectors.toMap(Recording::name, each -> Head.of(each).outcome(ANY_TIME, KEYS)));
    assertThat(outcomes).containsAllEntriesOf(NOT_VERIFIED);
    assertThat(outcomes.values()).filteredOn("verified"::equals).hasSize(50);
  }

  @ParameterizedTest
  @MethodSource("signed")
  void anyChangeIsRefused(Recording recording) {
    Head head = Head.of(recording);
    for (Head changed :
        List.of(
            head.change("^\\w+", "DELETE"),
            head.change("/bucket", "/bucket2"),
            head.change("\\?|(?=¦)", head.target().contains("?") ? "?acl&" : "?acl"),
            head.change("(?i)¦host: ", "$0a"),
            head.change("(?<=Signature=\\w{20})(\\w)(\\w+)", "$2$1"))) {
      assertThat(changed.outcome(ANY_TIME, KEYS)).isEqualTo("403 SignatureDoesNotMatch");
    }
    String signed = head.text().replaceFirst(".*SignedHeaders=([^,&¦]*).*", "$1");
    for (String name : signed.split(";|%3B", -1)) {
      assertThat(head.change("(?i)¦" + name + ": ", "$01").outcome(ANY_TIME, KEYS))
          .as(name)
          .matches("40[03] \\w+");
    }
    assertThat(head.outcome(ANY_TIME, KeyLookup.of("test", Recording.SECRET + "2")))
        .isEqualTo("403 SignatureDoesNotMatch");
  }

  @ParameterizedTest
  @MethodSource("signed")
  void theVerifiedSignatureSeedsTheBody(Recording recording) throws IOException {
    Head head = Head.of(recording);
    // The policy's own key would refuse every chunk, and its option would check none.
    UploadPolicy policy =
        UploadPolicy.compatible()
            .withSigningKey(SigningKey.fromSecret("other"))
            .withoutSignatureChecks()
            .withSeed(head.verify(ANY_TIME, KEYS).orElseThrow().seed());
    var upload = UploadRequest.parse(head.method(), head.target(), head.headers(), policy);
    assertThat(upload.checksSignatures()).isEqualTo(recording.isSigned());
    assertThat(Outcome.pulled(upload.open(Bytes.stream(recording.body()))).result().etag())
        .hasToString(recording.md5Hex());
    for (byte[] damaged : recording.damagedBodies().values()) {
      assertThat(Outcome.pulled(upload.open(Bytes.stream(damaged))).failure()).isNotNull();
    }
  }
}
