package io.s3integrity.call;

import static io.s3integrity.call.Calls.GATE;
import static io.s3integrity.call.Calls.HELLO;
import static io.s3integrity.call.Calls.HELLO_MD5;
import static io.s3integrity.call.Calls.NOTHING;
import static io.s3integrity.call.Calls.admit;
import static io.s3integrity.call.Calls.complete;
import static io.s3integrity.call.Calls.content;
import static io.s3integrity.call.Calls.drain;
import static io.s3integrity.call.Calls.newUpload;
import static io.s3integrity.call.Calls.outcome;
import static io.s3integrity.call.Calls.part;
import static io.s3integrity.call.Calls.put;
import static io.s3integrity.call.Calls.received;
import static io.s3integrity.call.Calls.stream;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.fail;

import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.http.Profile;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.object.ByteRange;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Client;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What each call stores and answers. The values for "hello" and "world" are in docs/concepts.md.
 */
class AnswersTest {
  private static final String LARGE = "a".repeat(5242881);
  private static final String SMALL = "a".repeat(10);

  @Test
  void anObjectKeepsItsHeadersAndAReadCanOverrideThem() throws IOException {
    StoredObject stored =
        put(
            "hello",
            "X-Amz-Meta-A: 1; x-amz-meta-a: 2; Cache-Control: no-cache; x-amz-acl: private");
    StoredObject dated =
        new StoredObject(
            stored.record(),
            Instant.parse("2013-05-04T00:00:00.9Z"),
            stored.headers(),
            Optional.empty());
    var read =
        admit(ReadCall.class, "GET /b/k?response-content-disposition=a%3B+%C3%A9&response-x=1", "");

    Client.Response response = received(read.answer(dated, content("hello and a footer")));

    assertThat(response.text()).isEqualTo("hello");
    assertThat(response.headers())
        .isEqualTo(
            Map.of(
                "accept-ranges", "bytes",
                "cache-control", "no-cache",
                "content-disposition", new String("a; é".getBytes(UTF_8), ISO_8859_1),
                "content-length", "5",
                "content-type", "binary/octet-stream",
                "etag", '"' + HELLO_MD5 + '"',
                "last-modified", "Sat, 04 May 2013 00:00:00 GMT",
                "x-amz-meta-a", "1,2"));
  }

  @Test
  void anOverrideIsNeitherASecondHeaderNorAnonymous() throws Exception {
    S3Gate open =
        S3Gate.authenticating(
            RequestAuthenticator.create().withAnonymousAllowed(), KeyLookup.of("a", "b"));
    assertThat(outcome(() -> admit(GATE, "GET /b/k?response-expires=0%0D%0AA:b", "")))
        .isEqualTo("400 InvalidArgument");
    assertThat(outcome(() -> admit(open, "GET /b/k?response-content-type=text%2Fhtml", "")))
        .isEqualTo("400 InvalidRequest");
    assertThatThrownBy(() -> put("hello", "x-amz-meta-a: b\r\nc"))
        .hasMessageStartingWith("InvalidArgument");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Answer.toFailure("GET", new IOException()).with("a", "b\nc"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      HEAD /b/k | A: b             | 200 | content-length content-type cache-control accept-ranges etag last-modified
      GET /b/k  | If-None-Match: * | 304 | cache-control accept-ranges etag last-modified
      GET /b/k?attributes | x-amz-object-attributes: ETag; If-None-Match: * | 304 | cache-control accept-ranges etag last-modified
      GET /b/k?attributes | x-amz-object-attributes: ETag; Range: bytes=9- | 200 | content-length content-type last-modified
      """)
  void contentIsOpenedOnlyToBeSent(String line, String header, int status, String names)
      throws IOException {
    Answer answer =
        admit(ReadCall.class, line, header)
            .answer(put("hello", "Cache-Control: a"), range -> fail("Opened"));

    assertThat(received(answer).status()).isEqualTo(status);
    assertThat(answer.headers()).containsOnlyKeys(names.split(" ", -1));
  }

  @Test
  void aReadChecksWhatItCoversAndReadsNoMore() throws Exception {
    Optional<StoredUpload> upload = newUpload("");
    CompleteUploadCall complete = complete("", LARGE, SMALL);
    complete.prepare(upload, Map.of(1, part(upload, LARGE), 2, part(upload, SMALL)), NOTHING);
    StoredObject object = complete.finishWithoutReading(NOTHING);
    String damaged = LARGE + "b" + SMALL.substring(1);
    List<ByteRange> opened = new ArrayList<>();
    IoFunction<ByteRange, InputStream> content =
        range -> {
          opened.add(range);
          return content(damaged).apply(range);
        };

    assertThat(
            received(admit(ReadCall.class, "GET /b/k", "Range: bytes=-2").answer(object, content))
                .text())
        .isEqualTo("aa");
    assertThat(opened).containsExactly(new ByteRange(damaged.length() - 2, 2));
    for (String line : List.of("GET /b/k", "GET /b/k?partNumber=2")) {
      assertThat(outcome(() -> received(admit(ReadCall.class, line, "").answer(object, content))))
          .isEqualTo("500 InternalError");
    }
    assertThat(
            outcome(
                () ->
                    received(
                        admit(ReadCall.class, "GET /b/k", "Range: bytes=0-9")
                            .answer(object, content("a")))))
        .isEqualTo("500 InternalError");
  }

  /** The parts and values are those that S3 was recorded with. */
  @Test
  void aCompleteJoinsItsPartsOneAtATimeAndKnowsItsRepeat() throws Exception {
    Optional<StoredUpload> upload =
        newUpload(
            "x-amz-checksum-algorithm: CRC32; x-amz-checksum-type: FULL_OBJECT; x-amz-meta-a: b");
    Map<Integer, StoredObject> parts =
        Map.of(
            1,
            part(upload, LARGE),
            2,
            part(upload, LARGE),
            3,
            part(upload, SMALL),
            4,
            part(upload, "unlisted"));
    var open = new AtomicInteger();
    CompleteUploadCall first = complete("Host: h", LARGE, LARGE, SMALL);
    assertThat(first.prepare(upload, parts, NOTHING)).isTrue();
    StoredObject object;
    try (var joined =
        first.open(
            number -> {
              assertThat(open.incrementAndGet()).isOne();
              return new FilterInputStream(stream((number == 3 ? SMALL : LARGE) + "a footer")) {
                @Override
                public void close() {
                  open.decrementAndGet();
                }
              };
            })) {
      assertThat(Bytes.text(joined.readAllBytes())).isEqualTo(LARGE + LARGE + SMALL);
      object = first.finish(joined.result(), NOTHING);
    }

    assertThat(open).hasValue(0);
    assertThat(object.headers()).containsOnlyKeys("content-type", "x-amz-meta-a");
    Client.Response done = received(first.answer());
    assertThat(Stream.of("Location", "ETag", "ChecksumCRC32").map(done::value))
        .containsExactly("http://h/b/k", "\"4d45984fc3feb2ac9b22683c49674b56-3\"", "qSEQSA==");
    CompleteUploadCall again = complete("Host: h; If-None-Match: *", LARGE, LARGE, SMALL);
    assertThat(again.prepare(Optional.empty(), Map.of(), address -> Optional.of(object))).isFalse();
    assertThat(received(again.answer()).text()).isEqualTo(done.text());
    assertThatIllegalStateException().isThrownBy(() -> again.finishWithoutReading(NOTHING));
    assertThat(
            outcome(
                () ->
                    complete("", LARGE)
                        .prepare(Optional.empty(), Map.of(), address -> Optional.of(object))))
        .isEqualTo("404 NoSuchUpload");
  }

  @ParameterizedTest
  @CsvSource({"u, false", "v, 404 NoSuchUpload", "u 0, 404 NoSuchUpload"})
  void withoutAFingerprintARepeatNeedsTheSameIdAndParts(String completion, String expected)
      throws Exception {
    CompleteUploadCall first = complete("", "hello");
    first.prepare(newUpload(""), Map.of(1, part(newUpload(""), "hello")), NOTHING);
    var older =
        Optional.of(
            new StoredObject(
                first.finishWithoutReading(NOTHING).record(),
                Instant.EPOCH,
                Map.of(),
                Optional.of(completion)));

    assertThat(
            outcome(
                () -> complete("", "hello").prepare(Optional.empty(), Map.of(), address -> older)))
        .isEqualTo(expected);
    assertThat(
            outcome(
                () -> complete("", "jello").prepare(Optional.empty(), Map.of(), address -> older)))
        .isEqualTo("404 NoSuchUpload");
  }

  @Test
  void anAbortRemovesItsUploadAndHasNoLength() throws IOException {
    List<String> removed = new ArrayList<>();
    Answer answer =
        admit(AbortUploadCall.class, "DELETE /b/k?uploadId=u", "")
            .remove(newUpload(""), removed::add);

    assertThat(removed).containsExactly("u");
    assertThat(answer.headers()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"/b/j?uploadId=u", "/c/k?uploadId=u", "/b/k?uploadId=v"})
  void anUploadServesOnlyItsOwnIdAndKey(String target) throws Exception {
    Optional<StoredUpload> upload = newUpload("");
    String part = "PUT " + target + "&partNumber=1";
    assertThat(
            List.of(
                outcome(() -> admit(PartCall.class, part, HELLO).open(upload, stream("hello"))),
                outcome(
                    () ->
                        admit(PartCopyCall.class, part, "x-amz-copy-source: b/j")
                            .open(upload, put("a", ""), content("a"))),
                outcome(
                    () -> admit(ListPartsCall.class, "GET " + target, "").answer(upload, Map.of())),
                outcome(
                    () ->
                        admit(AbortUploadCall.class, "DELETE " + target, "")
                            .remove(upload, id -> fail(id)))))
        .containsOnly("404 NoSuchUpload");
  }

  @ParameterizedTest
  @CsvSource({
    "'', 2 7 10, 10 false",
    "&max-parts=2, 2 7, 7 true",
    "&part-number-marker=2&max-parts=2, 7 10, 10 false",
    "&max-parts=0, '', 0 false"
  })
  void partsAreListedInPages(String query, String numbers, String next) throws IOException {
    StoredObject part = part(newUpload(""), "hello");
    Client.Response page =
        received(
            admit(ListPartsCall.class, "GET /b/k?uploadId=u" + query, "")
                .answer(newUpload(""), Map.of(10, part, 2, part, 7, part)));

    assertThat(String.join(" ", page.values("PartNumber"))).isEqualTo(numbers);
    assertThat(page.value("NextPartNumberMarker") + " " + page.value("IsTruncated"))
        .isEqualTo(next);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      A: b                                      | 400 InvalidRequest | 400 InvalidRequest
      x-amz-checksum-algorithm: SHA256          | 5                  | 400 InvalidRequest
      x-amz-metadata-directive: replace         | 5                  | 5
      x-amz-server-side-encryption: AES256      | 5                  | 5
      x-amz-storage-class: STANDARD; x-amz-copy-source-if-match: "*"      | 5 | 5
      x-amz-storage-class: STANDARD; x-amz-copy-source-if-none-match: "*" | 412 PreconditionFailed | 412 PreconditionFailed
      """)
  void aCopyOntoItselfHasToChangeSomething(String header, String compatible, String strict)
      throws Exception {
    for (UploadPolicy policy : List.of(UploadPolicy.compatible(), UploadPolicy.strict())) {
      var copy =
          (CopyCall) admit(GATE.withPolicy(policy), "PUT /b/k", "x-amz-copy-source: b/k;" + header);
      assertThat(outcome(() -> drain(copy.open(put("hello", ""), content("hello"))).size()))
          .isEqualTo(policy.profile() == Profile.STRICT ? strict : compatible);
    }
  }

  @Test
  void eachKeyOfAListHasItsOwnOutcome() throws IOException {
    String xml =
        Stream.of(
                "<Key>a&amp;&#13;</Key><VersionId>7</VersionId>",
                "<Key/>",
                "<Key>" + "k".repeat(1025) + "</Key>",
                "<Key>stale</Key><ETag>x</ETag>",
                "<Key>raced</Key><ETag>*</ETag>",
                "<Key>broken</Key>",
                "<Key>locked</Key><ETag>x</ETag>")
            .collect(
                Collectors.joining("</Object><Object>", "<Delete><Object>", "</Object></Delete>"));
    String md5 = "Content-MD5: " + Base64.getEncoder().encodeToString(DigestUtils.md5(xml));
    var delete = (DeleteCall) admit(GATE.withVersionIds(), "POST /b?delete", md5);
    Optional<StoredObject> object = Optional.of(put("hello", ""));
    List<Address> removed = new ArrayList<>();
    assertThatIllegalStateException().isThrownBy(delete::addresses);
    delete.readBody(stream(xml));
    delete.deny(delete.addresses().get(6));

    Answer answer =
        delete.remove(
            address -> object,
            address -> {
              delete.checkConditions(NOTHING);
              if (address.key().equals("broken")) {
                throw new UncheckedIOException(new IOException("/secret/path"));
              }
              removed.add(address);
            });

    Client.Response result = received(answer);
    assertThat(removed).containsExactly(new Address("b", "a&\r", Optional.of("7")));
    assertThat(result.values("Deleted")).containsExactly("a&\r7");
    assertThat(result.values("Code"))
        .containsExactly(
            "UserKeyMustBeSpecified",
            "KeyTooLongError",
            "PreconditionFailed",
            "NoSuchKey",
            "InternalError",
            "AccessDenied");
    assertThat(result.text()).doesNotContain("secret");
    assertThatThrownBy(() -> admit(DeleteCall.class, "POST /b?delete", md5).readBody(stream(xml)))
        .hasMessageContaining("Invalid version id");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      ''                                                          | 200
      <CreateBucketConfiguration xmlns="x"><A><B>c</B></A></CreateBucketConfiguration> | 200
      hello                                                       | 400 MalformedXML
      <html/>                                                     | 400 MalformedXML
      <CreateBucketConfiguration><A>                              | 400 MalformedXML
      <CreateBucketConfiguration/>hello                           | 400 MalformedXML
      """)
  void aNewBucketTakesOnlyItsOwnXml(String body, String expected) throws Exception {
    var call = admit(OtherCall.class, "PUT /bucket", "Content-Length: " + body.length());
    assertThat(
            outcome(
                () -> {
                  call.readBody(stream(body));
                  return call.answer(200).status();
                }))
        .isEqualTo(expected);
    assertThat(outcome(() -> Bytes.text(call.payload())))
        .isEqualTo(expected.equals("200") ? body : expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Content-Length: 5000000",
        "x-amz-content-sha256: STREAMING-UNSIGNED-PAYLOAD-TRAILER"
      })
  void anUploadThatLooksLikeANewBucketIsRefusedByItsHead(String header) throws Exception {
    assertThat(outcome(() -> admit(GATE, "PUT /key", header))).isEqualTo("400 MalformedXML");
  }

  @Test
  void anotherCallsPayloadIsDecodedAndBounded() throws IOException {
    var annotation =
        admit(
            OtherCall.class,
            "PUT /b/k?annotation&annotationName=a",
            "x-amz-content-sha256: STREAMING-UNSIGNED-PAYLOAD-TRAILER");
    annotation.readBody(stream("5¦hello¦0¦¦"));
    assertThat(Bytes.text(annotation.payload())).isEqualTo("hello");

    for (String length : List.of("Content-Length: 2097153", "Transfer-Encoding: chunked")) {
      var tags = admit(OtherCall.class, "PUT /b/k?tagging", length);
      assertThatThrownBy(() -> tags.readBody(stream("a".repeat(2097153))))
          .hasMessageStartingWith("MaxMessageLengthExceeded");
    }
  }

  @Test
  void aStorageClassThatTheHostHasAddedIsReported() throws IOException {
    Map<String, String> cold = Map.of("x-amz-storage-class", "GLACIER");
    var object = new StoredObject(put("hello", "").record(), Instant.EPOCH, cold, Optional.empty());
    var upload = Optional.of(new StoredUpload("u", new Address("b", "k"), Instant.EPOCH, cold));
    var attributes =
        admit(ReadCall.class, "GET /b/k?attributes", "x-amz-object-attributes: StorageClass");
    var list = admit(ListPartsCall.class, "GET /b/k?uploadId=u", "");

    for (Answer answer :
        List.of(attributes.answer(object, content("")), list.answer(upload, Map.of()))) {
      assertThat(received(answer).value("StorageClass")).isEqualTo("GLACIER");
      assertThatIllegalArgumentException().isThrownBy(() -> answer.with("Content-Length", "1"));
    }
  }

  @Test
  void aFailureIsAnAnswerToo() throws IOException {
    var wrapped = new UncheckedIOException(new Address("b", "<k>").noSuchKey());

    assertThat(received(Answer.toFailure("GET", wrapped)).value("Key")).isEqualTo("<k>");
    assertThat(received(Answer.toFailure("HEAD", wrapped)).outcome()).isEqualTo("404");
    assertThat(received(Answer.toFailure("GET", new IOException("secret")).with("X-Id", "1")))
        .satisfies(
            error -> assertThat(error.text()).contains("InternalError").doesNotContain("secret"))
        .satisfies(error -> assertThat(error.headers()).containsEntry("x-id", "1"));
  }
}
