package io.s3integrity.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ChecksumType;
import io.s3integrity.Lines;
import io.s3integrity.Outcome;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.file.StagedUpload;
import io.s3integrity.multipart.MultipartUpload;
import io.s3integrity.object.IntegrityRecord;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.SeededProperty;
import io.s3integrity.verify.VerifiedPayload;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No request is taken for another, whatever the policy. */
class OnlyUploadsAreStoredTest {
  private static final String HELLO = "Content-Length: 5; x-amz-checksum-crc32: NhCmhg==;";
  private static final UploadPolicy PLAIN = UploadPolicy.compatible();
  private static final List<KnownCalls.Row> CALLS =
      Stream.of("GET", "HEAD", "PUT", "POST", "DELETE")
          .flatMap(method -> KnownCalls.of(method).stream())
          .toList();

  /** The choices that a client has in writing any call. */
  record Spelling(boolean virtualHosted, boolean sourceInQuery, String extra, String body) {
    String target(KnownCalls.Row call) {
      String path =
          switch (call.scope()) {
            case OBJECT -> virtualHosted ? "/k" : "/b/k";
            case BUCKET -> virtualHosted ? "/" : "/b";
            case SERVICE -> "/";
          };
      var query = new StringJoiner("&", path + "?", "").add(extra);
      call.selectors().stream()
          .filter(name -> sourceInQuery || !name.equals("x-amz-copy-source"))
          .forEach(name -> query.add(name + "=1"));
      return query.toString();
    }

    Headers headers(KnownCalls.Row call) {
      boolean hasSource = !sourceInQuery && call.selectors().contains("x-amz-copy-source");
      return Lines.headers(body + (hasSource ? "x-amz-copy-source: b/j" : ""));
    }
  }

  @Provide
  Arbitrary<Spelling> spellings() {
    Arbitrary<Boolean> either = Arbitraries.of(true, false);
    return Combinators.combine(
            either,
            either,
            Arbitraries.of("", "x-id=PutObject", "X-Amz-Signature=0", "content-type=a"),
            Arbitraries.of("", HELLO, "Content-Length: 0;", "Transfer-Encoding: chunked;"))
        .as(Spelling::new);
  }

  @Provide
  Arbitrary<UploadPolicy> policies() {
    List<UnaryOperator<UploadPolicy>> options =
        new ArrayList<>(
            List.of(
                UploadPolicy::withMissingLengthAllowed,
                UploadPolicy::withoutChecksumValueChecks,
                MultipartUpload.withoutAlgorithm()::partPolicy,
                MultipartUpload.of(ChecksumAlgorithm.CRC32, ChecksumType.COMPOSITE)::partPolicy));
    for (Operation operation : Operation.values()) {
      options.add(policy -> policy.withOperation(operation));
    }
    return Arbitraries.of(PLAIN, UploadPolicy.strict())
        .flatMap(
            base ->
                Arbitraries.of(options)
                    .list()
                    .ofMaxSize(3)
                    .map(
                        chosen -> {
                          UploadPolicy policy = base;
                          for (UnaryOperator<UploadPolicy> option : chosen) {
                            policy = option.apply(policy);
                          }
                          return policy;
                        }));
  }

  @SeededProperty
  void onlyPutObjectAndUploadPartAreOfferedAsBytesToStore(
      @ForAll("spellings") Spelling spelling, @ForAll("policies") UploadPolicy policy) {
    assertThat(CALLS).hasSizeGreaterThan(100);
    for (KnownCalls.Row call : CALLS) {
      String target = spelling.target(call);
      Optional<Operation> taken = taken(call.method(), target, spelling.headers(call), policy);
      if (call.name().equals("UploadPart")) {
        assertThat(taken).as(target).isNotEqualTo(Optional.of(Operation.PUT_OBJECT));
      } else if (call.name().equals("CreateBucket") && !spelling.virtualHosted()) {
        // Byte for byte, this is a PutObject to a bucket that the host's name stands for.
        assertThat(Operation.callName("PUT", target, spelling.headers(call)))
            .contains("CreateBucket");
      } else if (!call.name().equals("PutObject")) {
        assertThat(taken.filter(Operation::isUpload)).as(call.name() + " " + target).isEmpty();
      }
    }
  }

  /** It is empty for a request that is refused. */
  private static Optional<Operation> taken(
      String method, String target, Headers headers, UploadPolicy policy) {
    try {
      return Optional.of(UploadRequest.parse(method, target, headers, policy).operation());
    } catch (IntegrityException refused) {
      return Optional.empty();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "DELETE, /b/k, OTHER",
    "OPTIONS, /b/k?uploadId=u&partNumber=1, OTHER",
    "TRACE, /b/k, OTHER",
    "GET, /b/k, READ",
    "HEAD, /b/k, READ",
    "PUT, /b/k?uploadId=u, OTHER",
    "PUT, /b/k?tagging, PUT_CONFIGURATION"
  })
  void aNamedUploadGivesWayToWhatTheRequestIs(String method, String target, Operation own) {
    for (UploadPolicy policy :
        List.of(
            PLAIN,
            PLAIN.withOperation(Operation.PUT_OBJECT),
            MultipartUpload.withoutAlgorithm().partPolicy(PLAIN))) {
      assertThat(taken(method, target, Lines.headers(HELLO), policy)).contains(own);
    }
  }

  @ParameterizedTest
  @CsvSource({"/b/k, x-amz-write-offset-bytes: 3", "/b/k?X-Amz-Write-Offset-Bytes=3,''"})
  void anAppendIsRefusedUnlessTheHostAsksForAppends(String target, String header)
      throws IOException {
    Headers headers = Lines.headers(HELLO + header);
    for (UploadPolicy policy : List.of(PLAIN, PLAIN.withOperation(Operation.PUT_OBJECT))) {
      assertThatThrownBy(() -> UploadRequest.parse("PUT", target, headers, policy))
          .isInstanceOfSatisfying(
              IntegrityException.class, e -> assertThat(e.status()).isEqualTo(501));
    }
    assertThat(Operation.of("PUT", target, headers)).isEqualTo(Operation.OTHER);
    assertThat(Operation.callName("PUT", target, headers)).isEmpty();

    Headers read = Headers.ofRequest(target, headers);
    assertThat(taken("PUT", target, read, PLAIN)).isEmpty();
    assertThat(taken("PUT", target, read, PLAIN.withAppendsAllowed()))
        .contains(Operation.PUT_OBJECT);
  }

  @Test
  void anotherCallsBodyIsNeitherStagedNorRecorded(@TempDir Path directory) throws IOException {
    for (String target : List.of("/b/k?tagging", "/b/k?acl")) {
      var request = UploadRequest.parse("PUT", target, Lines.headers(HELLO), PLAIN);
      VerifiedPayload xml =
          Outcome.pulled(request.open(Bytes.stream(Bytes.wire("hello")))).result();

      assertThatThrownBy(() -> StagedUpload.in(directory, request))
          .hasMessageStartingWith("NotImplemented");
      assertThatIllegalArgumentException().isThrownBy(() -> IntegrityRecord.of(request, xml));
    }
    assertThat(directory).isEmptyDirectory();
  }

  @Test
  void aFormIsNoObjectWhateverIsNamed() {
    Headers form = Lines.headers("Content-Length: 5; Content-Type: multipart/form-data");
    UploadPolicy named = PLAIN.withOperation(Operation.PUT_OBJECT);
    assertThat(taken("POST", "/b", form, named)).contains(Operation.OTHER);
    assertThat(taken("PUT", "/b/k", form, named)).contains(Operation.PUT_OBJECT);
  }

  @Test
  void aHostMayStillRecordAPutWithAParameterOfItsOwn() throws IOException {
    var request = UploadRequest.parse("PUT", "/b/k?cold", Lines.headers(HELLO), PLAIN);
    VerifiedPayload payload =
        Outcome.pulled(request.open(Bytes.stream(Bytes.wire("hello")))).result();
    assertThat(IntegrityRecord.of(request, payload).size()).isEqualTo(5);
  }
}
