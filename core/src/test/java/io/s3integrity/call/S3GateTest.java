package io.s3integrity.call;

import static io.s3integrity.call.Calls.GATE;
import static io.s3integrity.call.Calls.HELLO;
import static io.s3integrity.call.Calls.NOTHING;
import static io.s3integrity.call.Calls.admit;
import static io.s3integrity.call.Calls.drain;
import static io.s3integrity.call.Calls.outcome;
import static io.s3integrity.call.Calls.put;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.s3integrity.auth.Credential;
import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.error.S3Error;
import io.s3integrity.http.Headers;
import io.s3integrity.http.Operation;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Recording;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class S3GateTest {
  private static final RequestAuthenticator ANY_TIME =
      RequestAuthenticator.create().withoutClockChecks();
  private static final Recording SIGNED = Recording.named("java2-sync-signed-trailer-crc32");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      PUT /b/k                         | Content-Length: 0      | PutCall
      PUT /b/k?customer=7              | Content-Length: 0      | PutCall
      PUT /b/k?If-None-Match=%2A       | Content-Length: 0      | PutCall
      PUT /b/k                         |                        | 411 MissingContentLength
      PUT /b/k                         | x-amz-copy-source: b/j | CopyCall
      PUT /b/k?x-amz-copy-source=b%2Fj |                        | CopyCall
      PUT /b/k?partNumber=1            | x-amz-copy-source: b/j | 400 InvalidArgument
      PUT /b/k?uploadId=u              | Content-Length: 0      | 400 InvalidArgument
      PUT /b/k?uploadId=u&partNumber=0 | Content-Length: 0      | 400 InvalidArgument
      PUT /b/k?uploadId=u&partNumber=1&partNumber=2 | Content-Length: 0 | 400 InvalidArgument
      PUT /b/k?uploadId=u&partNumber=1 | Content-Length: 0      | PartCall
      PUT /b/k?uploadId=u&partNumber=1 | x-amz-copy-source: b/j | PartCopyCall
      PUT /b/k                         | x-amz-copy-source: b/j; x-amz-metadata-directive: x | 400 InvalidArgument
      PUT /b/k                         | Content-Length: 0; x-amz-write-offset-bytes: 0 | 501 NotImplemented
      PUT /b/k                         | Content-Length: 0; If-Match: * | 501 NotImplemented
      PUT /b/k                         | Content-Length: 0; x-amz-meta-a b: c | 400 InvalidArgument
      POST /b/k?uploads                |                        | CreateUploadCall
      POST /b/k?uploads                | x-amz-checksum-algorithm: x | 400 InvalidRequest
      POST /b/k?uploadId=u             |                        | CompleteUploadCall
      DELETE /b/k?uploadId=u           |                        | AbortUploadCall
      GET /b/k?uploadId=u              |                        | ListPartsCall
      GET /b/k?uploadId=u&max-parts=-1 |                        | 400 InvalidArgument
      HEAD /b/k                        |                        | ReadCall
      GET /b/k?attributes              | x-amz-object-attributes: ETag | ReadCall
      GET /b/k?attributes              | x-amz-object-attributes: Etag | 400 InvalidArgument
      DELETE /b/k                      |                        | DeleteCall
      POST /b?delete                   | x-amz-checksum-crc32: NhCmhg== | DeleteCall
      POST /b?delete                   |                        | 400 InvalidRequest
      PUT /b/k?tagging                 | Content-Length: 5      | OtherCall
      PUT /b/k?inventedNextYear        | Content-Length: 5      | OtherCall
      PUT /bucket                      | Content-Length: 5      | OtherCall
      POST /b                          | Content-Type: multipart/form-data | OtherCall
      OPTIONS /b/k                     |                        | OtherCall
      """)
  void namesTheCallAndChecksItsHead(String line, String headers, String kind) throws Exception {
    for (Operation named : Operation.values()) {
      S3Gate gate = GATE.withPolicy(UploadPolicy.compatible().withOperation(named));
      assertThat(outcome(() -> admit(gate, line, headers).getClass().getSimpleName()))
          .isEqualTo(kind);
    }
  }

  @Provide
  Arbitrary<String> lines() {
    Arbitrary<String> query =
        Arbitraries.of(
                "uploadId=u",
                "uploadId",
                "partNumber=1",
                "partNumber=x",
                "uploads",
                "delete",
                "attributes",
                "acl",
                "versionId=1",
                "x=%",
                "a=b",
                "x-amz-copy-source=b/j",
                "If-Match=%0A",
                "response-expires=%0A",
                "max-parts=9999999999",
                "%75ploadId=v",
                "=")
            .list()
            .ofMaxSize(3)
            .map(pairs -> String.join("&", pairs));
    return Combinators.combine(
            Arbitraries.of("GET", "HEAD", "PUT", "POST", "DELETE", "OPTIONS"),
            Arbitraries.of(
                "",
                "/",
                "//",
                "/bucket",
                "/bucket/",
                "/b/k",
                "/b%2F",
                "/%2Fk",
                "/b%2fk",
                "/b//",
                "*",
                "http://h"),
            query)
        .as((method, path, text) -> method + " " + path + "?" + text);
  }

  @Provide
  Arbitrary<String> heads() {
    return Arbitraries.of(
            HELLO,
            "Host: bucket.h",
            "Host: h",
            "x-amz-copy-source: b/j",
            "Transfer-Encoding: chunked",
            "x-amz-content-sha256: STREAMING-UNSIGNED-PAYLOAD-TRAILER",
            "Content-Length: x",
            "x-amz-object-attributes: ETag")
        .list()
        .ofMaxSize(3)
        .map(lines -> String.join(";", lines));
  }

  @Property(seed = "1", tries = 20_000)
  void anyHeadIsACallOrAClientsFault(
      @ForAll("lines") String line, @ForAll("heads") String headers) {
    try {
      S3Call call = admit(GATE.withDomains("h"), line, headers);
      boolean isUpload = call instanceof PutCall || call instanceof PartCall;
      assertThat(call.request().operation().isUpload()).isEqualTo(isUpload);
      if (isUpload) {
        assertThat(line).startsWith("PUT").doesNotContain("acl", "copy-source");
        assertThat(call.key()).isPresent();
      }
    } catch (IntegrityException e) {
      assertThat(e.status()).isNotEqualTo(500);
    }
  }

  static Stream<Recording> puts() {
    return Recording.all().stream().filter(each -> each.operation().equals("PutObject"));
  }

  @ParameterizedTest
  @MethodSource("puts")
  void aRecordingGivesItsValueAndADamagedOneNone(Recording recording) throws IOException {
    S3Gate gate = GATE.withMd5Lanes();
    for (byte[] damaged : recording.damagedBodies().values()) {
      var put = (PutCall) gate.admit("PUT", recording.target(), Headers.of(recording.headers()));
      assertThatThrownBy(put.open(Bytes.stream(damaged))::readAllBytes)
          .isInstanceOf(IntegrityException.class);
      assertThatThrownBy(put::answer).isInstanceOf(IntegrityException.class);
    }
    var put = (PutCall) gate.admit("PUT", recording.target(), Headers.of(recording.headers()));

    StoredObject value = put.finish(drain(put.open(Bytes.stream(recording.body()))), NOTHING);

    assertThat(value.record().etag()).hasToString(recording.md5Hex());
    assertThat(value.headers().get("content-encoding"))
        .isEqualTo(recording.name().contains("gzip") ? "gzip" : null);
    assertThat(put.answer().headers()).containsEntry("etag", '"' + recording.md5Hex() + '"');
  }

  @Test
  void readsTheHostsHeadersOnceAndChecksChunksWithTheSignersKey() throws IOException {
    var reads = new AtomicInteger();
    Headers counted =
        action -> {
          reads.incrementAndGet();
          Headers.of(SIGNED.headers()).forEach(action);
        };
    S3Gate gate =
        S3Gate.authenticating(ANY_TIME, KeyLookup.of("test", Recording.SECRET))
            .withPolicy(UploadPolicy.compatible().withoutSignatureChecks());

    var put = (PutCall) gate.admit("PUT", SIGNED.target(), counted);

    assertThat(put.signer().map(Credential::accessKeyId)).contains("test");
    assertThatThrownBy(
            put.open(Bytes.stream(SIGNED.damagedBodies().get("last signature")))::readAllBytes)
        .hasMessageStartingWith("SignatureDoesNotMatch");
    assertThat(reads).hasValue(1);
  }

  @Test
  void theSignatureComesBeforeAnyOtherFault() throws Exception {
    S3Gate gate = S3Gate.authenticating(ANY_TIME, KeyLookup.of("test", "another secret"));
    assertThat(outcome(() -> admit(gate, "PUT /b/%FF", "Content-MD5: x")))
        .isEqualTo("403 AccessDenied");
    assertThat(outcome(() -> gate.admit("PUT", SIGNED.target(), Headers.of(SIGNED.headers()))))
        .isEqualTo("403 SignatureDoesNotMatch");
  }

  @Test
  void aLookupCanAnswerLaterOrFail() {
    var key = new CompletableFuture<Optional<SigningKey>>();
    List<Map.Entry<String, String>> lines = new ArrayList<>(SIGNED.headers());
    CompletableFuture<S3Call> call =
        S3Gate.authenticatingAsync(ANY_TIME, credential -> key.minimalCompletionStage())
            .admitAsync("PUT", SIGNED.target(), Headers.of(lines))
            .toCompletableFuture();
    lines.clear();
    assertThat(call).isNotDone();
    key.complete(Optional.of(SigningKey.fromSecret(Recording.SECRET)));
    assertThat(call.join()).isInstanceOf(PutCall.class);

    var expired = new RequestRefusedException(S3Error.of(400, "ExpiredToken", "Expired"));
    var broken = new IllegalStateException("The database is down");
    for (Exception thrown : List.of(new UncheckedIOException(expired), broken)) {
      S3Gate gate =
          S3Gate.authenticatingAsync(
              ANY_TIME, credential -> CompletableFuture.failedFuture(thrown));
      assertThatThrownBy(() -> gate.admit("PUT", SIGNED.target(), Headers.of(SIGNED.headers())))
          .isSameAs(thrown.equals(broken) ? broken : expired);
    }
  }

  @Test
  void aCallShowsWhatTheGateDoesNotActOn() throws IOException {
    S3Call call =
        admit(
            GATE, "PUT /b/%0A?x-amz-tagging=a%3Db&x-amz-meta-a=b+c", HELLO + "X-Amz-Acl: private");

    assertThat(call.headers())
        .containsEntry("x-amz-acl", "private")
        .containsEntry("x-amz-meta-a", "b c");
    assertThat(call.parameters()).containsEntry("x-amz-tagging", "a=b");
    assertThat(call).hasToString("PutObject '/b/\\u000a'");
  }
}
