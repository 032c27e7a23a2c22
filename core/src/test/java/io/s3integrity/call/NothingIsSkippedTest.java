package io.s3integrity.call;

import static io.s3integrity.call.Calls.GATE;
import static io.s3integrity.call.Calls.HELLO;
import static io.s3integrity.call.Calls.NOTHING;
import static io.s3integrity.call.Calls.admit;
import static io.s3integrity.call.Calls.complete;
import static io.s3integrity.call.Calls.content;
import static io.s3integrity.call.Calls.drain;
import static io.s3integrity.call.Calls.newUpload;
import static io.s3integrity.call.Calls.outcome;
import static io.s3integrity.call.Calls.part;
import static io.s3integrity.call.Calls.put;
import static io.s3integrity.call.Calls.stream;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.fail;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.object.IntegrityRecord;
import io.s3integrity.testing.Bytes;
import io.s3integrity.verify.BodyVerifier;
import io.s3integrity.verify.PayloadSink;
import io.s3integrity.verify.VerifiedPayload;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PipedInputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * What a host can get wrong, and still get no value and no success for bytes that are unchecked.
 */
class NothingIsSkippedTest {
  private static final String FROM_J = "x-amz-copy-source: b/j;";
  private static final PayloadSink DROP = bytes -> {};

  /** The bodies of the writes, as the client sends them or as the host has stored them. */
  enum Write {
    PUT,
    PART,
    COPY,
    PART_COPY,
    COMPLETE;

    Begun begin(String bytes) throws IOException {
      Optional<StoredUpload> upload = newUpload("");
      String part = "PUT /b/k?uploadId=u&partNumber=1";
      StoredObject source = put("hello", "");
      return switch (this) {
        case PUT -> {
          var call = admit(PutCall.class, "PUT /b/k", HELLO);
          yield new Begun(
              () -> call.open(stream(bytes)), result -> call.finish(result, NOTHING), call::answer);
        }
        case PART -> {
          var call = admit(PartCall.class, part, HELLO);
          yield new Begun(() -> call.open(upload, stream(bytes)), call::finish, call::answer);
        }
        case COPY -> {
          var call = admit(CopyCall.class, "PUT /b/k", FROM_J);
          yield new Begun(
              () -> call.open(source, content(bytes)),
              result -> call.finish(result, NOTHING),
              call::answer);
        }
        case PART_COPY -> {
          var call = admit(PartCopyCall.class, part, FROM_J);
          yield new Begun(
              () -> call.open(upload, source, content(bytes)), call::finish, call::answer);
        }
        case COMPLETE -> {
          CompleteUploadCall call = complete("", "hello");
          call.prepare(upload, Map.of(1, part(upload, "hello")), NOTHING);
          yield new Begun(
              () -> call.open(number -> stream(bytes)),
              result -> call.finish(result, NOTHING),
              call::answer);
        }
      };
    }
  }

  record Begun(
      Callable<VerifyingInputStream> open,
      IoFunction<VerifiedPayload, StoredObject> finish,
      Callable<Answer> answer) {}

  enum Move {
    OPEN,
    READ_SOME,
    READ_ALL,
    FINISH,
    FINISH_WITH_ANOTHERS_RESULT,
    ANSWER
  }

  @Provide
  Arbitrary<List<Move>> moves() {
    return Arbitraries.of(Move.class).list().ofMaxSize(9);
  }

  @Provide
  Arbitrary<String> bodies() {
    return Arbitraries.of("hello", "hello", "jello", "hell", "");
  }

  @Property(seed = "1", tries = 3000)
  void aHostThatSwallowsEveryExceptionStoresOnlyWhatItReadWhole(
      @ForAll Write write, @ForAll("bodies") String bytes, @ForAll("moves") List<Move> moves)
      throws Exception {
    Begun steps = write.begin(bytes);
    VerifiedPayload anothers = drain(write.begin("hello").open().call());
    var staged = new ByteArrayOutputStream();
    VerifyingInputStream payload = null;
    StoredObject stored = null;
    for (Move move : moves) {
      try {
        switch (move) {
          case OPEN -> payload = steps.open().call();
          case READ_SOME -> staged.write(payload == null ? new byte[0] : payload.readNBytes(2));
          case READ_ALL -> staged.write(payload == null ? new byte[0] : payload.readAllBytes());
          case FINISH -> stored = payload == null ? null : steps.finish().apply(payload.result());
          case FINISH_WITH_ANOTHERS_RESULT -> fail("It gave " + steps.finish().apply(anothers));
          case ANSWER -> {
            Answer answer = steps.answer().call();
            assertThat(stored).as("The value behind %s", answer).isNotNull();
          }
        }
      } catch (IntegrityException | IllegalStateException | IllegalArgumentException swallowed) {
        // As a careless host would.
      }
      if (stored != null) {
        assertThat(staged.toString(UTF_8)).isEqualTo("hello");
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void theStepsInOrderSucceedAndDamageIsBlamedOnItsOwner(Write write) throws Exception {
    Begun good = write.begin("hello");
    assertThat(good.finish().apply(drain(good.open().call())).record().size()).isEqualTo(5);
    assertThat(good.answer().call().status()).isEqualTo(200);

    for (String damaged : List.of("jello", "hell")) {
      Begun bad = write.begin(damaged);
      String refusal = outcome(() -> drain(bad.open().call()));
      assertThat(refusal)
          .startsWith(write == Write.PUT || write == Write.PART ? "400" : "500 InternalError");
      assertThat(outcome(bad.answer())).isEqualTo(refusal);
    }
  }

  @Test
  void aBodyThatWasReadPastTheCallDoesNotCount() throws IOException {
    var put = admit(PutCall.class, "PUT /b/k", HELLO);
    VerifiedPayload result = drain(put.request().open(stream("hello")));
    assertThatIllegalStateException().isThrownBy(() -> put.finish(result, NOTHING));
  }

  @Test
  void aFailedCheckUnderTheLockTakesTheAnswerBack() throws Exception {
    var put = admit(PutCall.class, "PUT /b/k", HELLO + "If-None-Match: *");
    StoredObject value = put.finish(drain(put.open(stream("hello"))), NOTHING);

    assertThatThrownBy(() -> put.checkConditions(address -> Optional.of(value)))
        .hasMessageStartingWith("PreconditionFailed");
    assertThat(outcome(put::answer)).isEqualTo("412 PreconditionFailed");
  }

  @Test
  void aRefusalThatWasSwallowedStays() throws Exception {
    StoredObject source = put("hello", "");
    var copy = admit(PartCopyCall.class, "PUT /b/k?uploadId=u&partNumber=1", FROM_J);
    for (Optional<StoredUpload> upload : List.of(Optional.<StoredUpload>empty(), newUpload(""))) {
      assertThat(outcome(() -> copy.open(upload, source, content("hello"))))
          .isEqualTo("404 NoSuchUpload");
    }

    var complete = admit(CompleteUploadCall.class, "POST /b/k?uploadId=u", "");
    assertThatThrownBy(() -> complete.readBody(stream("<"))).hasMessageStartingWith("MalformedXML");
    assertThat(outcome(() -> complete.prepare(newUpload(""), Map.of(), NOTHING)))
        .isEqualTo("400 MalformedXML");

    var delete = admit(DeleteCall.class, "DELETE /b/k", "If-Match: *");
    IoConsumer<Address> careless =
        address -> assertThatThrownBy(() -> delete.checkConditions(NOTHING)).isNotNull();
    assertThat(outcome(() -> delete.remove(address -> Optional.of(source), careless)))
        .isEqualTo("404 NoSuchKey");
  }

  @ParameterizedTest
  @EnumSource
  void aPayloadIsOpenedOnce(Write write) throws Exception {
    Begun begun = write.begin("hello");
    begun.open().call();
    assertThatIllegalStateException().isThrownBy(begun.open()::call);
  }

  @Test
  void aBodyIsTakenOnce() throws IOException {
    var pushed = admit(PutCall.class, "PUT /b/k", HELLO);
    pushed.newVerifier();
    var read = admit(OtherCall.class, "PUT /b/k?tagging", HELLO);
    read.readBody(stream("hello"));

    assertThatIllegalStateException().isThrownBy(pushed::newVerifier);
    assertThatIllegalStateException().isThrownBy(read::newVerifier);
    assertThatIllegalStateException().isThrownBy(() -> read.readBody(stream("hello")));
  }

  @Test
  void aBodyThatWasPushedAndNotReadMakesNoBucket() throws Exception {
    var call = admit(OtherCall.class, "PUT /key", HELLO);
    BodyVerifier verifier = call.newVerifier();
    verifier.update(ByteBuffer.wrap(Bytes.wire("hello")), DROP);
    verifier.finish(DROP);

    assertThat(outcome(() -> call.answer(200))).isEqualTo("400 UnexpectedContent");
  }

  @Test
  void aCompleteIsRefusedByItsConditionsBeforeAnyPartIsRead() throws Exception {
    Map<Integer, StoredObject> parts = Map.of(1, part(newUpload(""), "hello"));
    assertThat(
            outcome(() -> complete("If-Match: x", "hello").prepare(newUpload(""), parts, NOTHING)))
        .isEqualTo("404 NoSuchKey");
  }

  @Test
  void aPartCopyChecksItsSourceItsSizeAndItsUpload() throws Exception {
    String line = "PUT /b/k?uploadId=u&partNumber=1";
    StoredObject source = put("hello", "");
    var huge =
        StoredObject.now(
            IntegrityRecord.of(source.record().etag(), 6L << 30, Optional.empty()), Map.of());
    var conditional = admit(PartCopyCall.class, line, FROM_J + "x-amz-copy-source-if-match: x");

    assertThat(outcome(() -> conditional.open(newUpload(""), source, content("hello"))))
        .isEqualTo("412 PreconditionFailed");
    assertThat(
            outcome(
                () ->
                    admit(PartCopyCall.class, line, FROM_J)
                        .open(newUpload(""), huge, range -> fail("Opened"))))
        .isEqualTo("400 EntityTooLarge");
    assertThatThrownBy(() -> admit(PartCopyCall.class, line, FROM_J).checkUpload(Optional.empty()))
        .hasMessageStartingWith("NoSuchUpload");
  }

  @Test
  void aBodyThatBreaksOffIsTheClientsFault() throws IOException {
    var broken = new PipedInputStream();
    assertThatThrownBy(admit(PutCall.class, "PUT /b/k", HELLO).open(broken)::readAllBytes)
        .hasMessageStartingWith("IncompleteBody")
        .hasRootCauseMessage("Pipe not connected");
  }

  @Test
  void finishEvaluatesTheConditionsOfEachWrite() throws Exception {
    StoredObject older = put("hello", "");
    IoFunction<Address, Optional<StoredObject>> taken = address -> Optional.of(older);
    String ifNew = "If-None-Match: *";
    var put = admit(PutCall.class, "PUT /b/k", HELLO + ifNew);
    var copy = admit(CopyCall.class, "PUT /b/k", FROM_J + ifNew);
    CompleteUploadCall complete = complete(ifNew, "hello");
    complete.prepare(newUpload(""), Map.of(1, part(newUpload(""), "hello")), NOTHING);

    assertThat(
            List.of(
                outcome(() -> put.finish(drain(put.open(stream("hello"))), taken)),
                outcome(() -> copy.finish(drain(copy.open(older, content("hello"))), taken)),
                outcome(() -> complete.finishWithoutReading(taken))))
        .containsOnly("412 PreconditionFailed");
  }

  @Test
  void withoutConditionsNothingIsLookedUp() throws IOException {
    var put = admit(PutCall.class, "PUT /b/k", HELLO);
    assertThat(
            put.finish(drain(put.open(stream("hello"))), address -> fail("Asked for " + address)))
        .isNotNull();
  }

  @Test
  void partsThatWereOpenedCannotBeLeftUnread() throws IOException {
    CompleteUploadCall complete = complete("", "hello");
    complete.prepare(newUpload(""), Map.of(1, part(newUpload(""), "hello")), NOTHING);
    assertThatThrownBy(complete.open(number -> stream("jello"))::readAllBytes)
        .isInstanceOf(IntegrityException.class);

    assertThatIllegalStateException().isThrownBy(() -> complete.finishWithoutReading(NOTHING));
  }

  @Test
  void aPartIsNotTakenBeforeItsUploadIsKnown() throws Exception {
    var part = admit(PartCall.class, "PUT /b/k?uploadId=u&partNumber=1", HELLO);
    assertThatIllegalStateException().isThrownBy(part::newVerifier);
    assertThat(
            outcome(
                () -> part.open(newUpload("x-amz-checksum-algorithm: SHA256"), stream("hello"))))
        .isEqualTo("400 InvalidRequest");
    assertThatIllegalStateException().isThrownBy(part::newVerifier);
  }

  @ParameterizedTest
  @CsvSource({
    "hello, 5",
    "jello, 500 InternalError",
    "hell, 500 InternalError",
    "hello!, 500 InternalError"
  })
  void whatAnAdapterHasDecodedIsComparedWithWhatItVerified(String given, String expected)
      throws Exception {
    var put =
        admit(
            PutCall.class,
            "PUT /b/k",
            "x-amz-content-sha256: STREAMING-UNSIGNED-PAYLOAD-TRAILER; x-amz-decoded-content-length: 5");
    BodyVerifier verifier = put.newVerifier();
    verifier.update(ByteBuffer.wrap(Bytes.wire("5¦hello¦0¦¦")), DROP);
    verifier.finish(DROP);

    assertThat(outcome(() -> put.finish(drain(put.open(stream(given))), NOTHING).record().size()))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      Content-Length: 0                                      |       | 204
      A: b                                                   |       | 204
      Content-MD5: XUFAKrxLKna5cZ2REBfFkg==                  |       | 400 BadDigest
      Content-Length: 5                                      |       | 400 UnexpectedContent
      Transfer-Encoding: chunked                             |       | 400 UnexpectedContent
      Transfer-Encoding: chunked                             | ''    | 204
      Content-Length: 5; x-amz-checksum-crc32: NhCmhg==      | hello | 204
      Content-Length: 5; x-amz-checksum-crc32: NhCmhg==      | jello | 400 BadDigest
      """)
  void aBodyThatACallHasNoUseForIsVerifiedOrRefused(String headers, String body, String expected)
      throws Exception {
    var delete = admit(DeleteCall.class, "DELETE /b/k", headers);
    List<Address> removed = new ArrayList<>();
    if (body != null) {
      var swallowed = catchThrowable(() -> delete.readBody(stream(body)));
      assertThat(swallowed == null).isEqualTo(expected.equals("204"));
    }

    assertThat(outcome(() -> delete.remove(NOTHING, removed::add).status())).isEqualTo(expected);
    assertThat(removed).hasSize(expected.equals("204") ? 1 : 0);
  }

  @Test
  void everyCallRefusesABodyThatNobodyHasVerified() throws Exception {
    String body = "Content-Length: 5;";
    StoredObject object = put("hello", "");
    Optional<StoredUpload> upload = newUpload("");
    assertThat(
            List.of(
                outcome(
                    () -> admit(ReadCall.class, "GET /b/k", body).answer(object, content("hello"))),
                outcome(
                    () ->
                        admit(CopyCall.class, "PUT /b/k", body + FROM_J)
                            .open(object, content("hello"))),
                outcome(
                    () ->
                        admit(PartCopyCall.class, "PUT /b/k?uploadId=u&partNumber=1", body + FROM_J)
                            .open(upload, object, content("hello"))),
                outcome(() -> admit(CreateUploadCall.class, "POST /b/k?uploads", body).finish("u")),
                outcome(
                    () ->
                        admit(ListPartsCall.class, "GET /b/k?uploadId=u", body)
                            .answer(upload, Map.of())),
                outcome(
                    () ->
                        admit(AbortUploadCall.class, "DELETE /b/k?uploadId=u", body)
                            .remove(upload, id -> fail(id))),
                outcome(() -> admit(OtherCall.class, "PUT /bucket", body).answer(200)),
                outcome(() -> admit(OtherCall.class, "GET /bucket", body).answerXml("<a/>")),
                outcome(() -> admit(OtherCall.class, "PUT /b/k?tagging", body).payload())))
        .containsOnly("400 UnexpectedContent");
  }

  @Test
  void anUploadsBodyIsNeverReadAndDropped() throws IOException {
    for (String line : List.of("PUT /b/k", "PUT /b/k?uploadId=u&partNumber=1")) {
      S3Call call = admit(GATE, line, HELLO);
      assertThatThrownBy(() -> call.readBody(stream("hello")))
          .hasMessageStartingWith("NotImplemented");
    }
  }
}
