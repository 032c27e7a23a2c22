package io.s3integrity.cli.check;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.cli.Run;
import io.s3integrity.cli.check.MockBucket.Attributes;
import io.s3integrity.cli.check.MockBucket.Crc;
import io.s3integrity.cli.check.MockBucket.PartNumber;
import io.s3integrity.cli.check.MockBucket.Reply;
import io.s3integrity.cli.check.MockBucket.Stored;
import io.s3integrity.testing.Bytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code check s3://} against servers that tell more or less, and that fail. */
@ExtendWith(LocalAws.class)
class CheckBucketTest {
  private static final Uploaded UNEQUAL = Uploaded.inParts(70, 90, 71, 5, 300);
  private static final Map<String, UnaryOperator<Reply>> FAULTS =
      Map.of(
          "throttled", reply -> Reply.error(503, "SlowDown"),
          "failing", reply -> Reply.error(500, "InternalError"),
          "denied", reply -> Reply.error(403, "AccessDenied"),
          "cut",
              reply -> new Reply(reply.status(), reply.headers(), firstHalf(reply), reply.length()),
          "shortened", reply -> Reply.of(reply.status(), Bytes.text(firstHalf(reply))),
          "empty", reply -> Reply.of(200, ""),
          "a web page", reply -> Reply.of(200, "<html><body>Sign in</body></html>"));

  @TempDir Path folder;
  private MockBucket bucket;

  @BeforeEach
  void start() throws IOException {
    bucket = new MockBucket();
  }

  @AfterEach
  void stop() {
    bucket.close();
    assertThat(bucket.calls).isSubsetOf("list", "head", "part", "attributes");
  }

  static Stream<Arguments> servers() {
    return Stream.of(Attributes.values())
        .flatMap(each -> Stream.of(PartNumber.values()).map(other -> Arguments.of(each, other)));
  }

  @ParameterizedTest
  @MethodSource("servers")
  void noVerdictIsWrongAndEachIsDefiniteIfTheServerTellsEnough(
      Attributes attributes, PartNumber partNumber) throws IOException {
    bucket.attributes = attributes;
    bucket.partNumber = partNumber;

    for (Uploaded content :
        List.of(
            Uploaded.inParts(40),
            UNEQUAL,
            Uploaded.inParts(9, 31),
            Uploaded.inParts(700, 701, 0))) {
      for (Crc crc : Crc.values()) {
        for (boolean isEncrypted : List.of(true, false)) {
          String key = content.parts().size() + "-" + crc + "-" + isEncrypted;
          store("good" + key, new Stored(content, isEncrypted, crc));
          store("bad" + key, new Stored(content, isEncrypted, crc));
          damage("bad" + key, content.size() - 1);
        }
      }
    }
    Run run = check("--json");
    assertThat(run.jsonLines())
        .extracting(line -> line.get("key"))
        .containsExactlyElementsOf(bucket.objects.keySet());
    for (Map<String, Object> line : run.jsonLines()) {
      String key = (String) line.get("key");
      String truth = key.startsWith("good") ? "match" : "mismatch";
      assertThat(line.get("verdict"))
          .as("%s", line)
          .isIn(canTell(bucket.objects.get(key)) ? Set.of(truth) : Set.of(truth, "cannot-tell"));
    }
    assertThat(run.status()).isEqualTo(attributes == Attributes.DENIED ? 2 : 1);
  }

  private boolean canTell(Stored object) {
    List<byte[]> parts = object.content().parts();
    boolean tellsParts =
        bucket.attributes == Attributes.LISTS_PARTS
            || bucket.partNumber == PartNumber.HONOURED
            || (bucket.partNumber == PartNumber.HONOURED_WITHOUT_COUNT
                && parts.get(parts.size() - 1).length > 0);
    return (!object.isEncrypted() || object.crc() != Crc.NONE)
        && (parts.size() == 1 || tellsParts || object.crc() == Crc.WHOLE);
  }

  @ParameterizedTest
  @CsvSource({"LISTS_PARTS, WHOLE", "LISTS_PARTS, COMPOSITE", "DENIED, COMPOSITE"})
  void namesTheDamagedParts(Attributes attributes, Crc crc) throws IOException {
    bucket.attributes = attributes;
    store("f", new Stored(UNEQUAL, false, crc));
    damage("f", 70);
    assertThat(check().out())
        .startsWith("mismatch     f: the CRC32 differs in part 2 (bytes 70-159)\n");
    Files.write(folder.resolve("f"), new byte[UNEQUAL.size()]);
    assertThat(check().out()).contains("part 1 (bytes 0-69), part 2", "230) and 2 more\n");
  }

  @Test
  void namesNoPartByChecksumsThatAreNotTheObjects() throws IOException {
    store("f", new Stored(UNEQUAL, false, Crc.COMPOSITE));
    damage("f", 70);
    String first = Uploaded.base64(Uploaded.crc32(UNEQUAL.parts().get(0)));
    on("attributes", reply -> reply.replace(Pattern.quote(first), "AAAAAA=="));
    assertThat(check().out()).startsWith("mismatch     f: expected ETag " + UNEQUAL.etag());
  }

  @Test
  void tenThousandIntactObjectsTakeOnlyTheListingsPages() throws IOException {
    for (int i = 0; i < 9997; i++) {
      store("k" + i, new Stored(new Uploaded(List.of(Bytes.wire("" + i))), false, Crc.NONE));
    }
    for (int mibs : List.of(5, 6, 8)) {
      Uploaded content = Uploaded.inParts(mibs * Uploaded.MIB, 4 * Uploaded.MIB);
      store("parts" + mibs, new Stored(content, false, Crc.COMPOSITE));
    }
    Run run = check("--fail-on-extra");
    assertThat(run.out()).endsWith("10000 match, 0 mismatch, 0 missing, 0 extra, 0 cannot-tell\n");
    assertThat(run.status()).isZero();
    assertThat(bucket.calls).isEqualTo(Collections.nCopies(10, "list"));
  }

  @Test
  void anotherSizeOrAMissingFileNeedsNoQuestion() throws IOException {
    store("short", new Stored(UNEQUAL, true, Crc.WHOLE));
    store("gone", new Stored(UNEQUAL, true, Crc.WHOLE));
    Files.write(folder.resolve("short"), new byte[1]);
    Files.delete(folder.resolve("gone"));
    assertThat(check("--json").verdicts()).containsExactly("gone missing", "short mismatch");
    assertThat(bucket.calls).containsExactly("list");
  }

  static Stream<Arguments> faults() {
    return FAULTS.keySet().stream()
        .sorted()
        .flatMap(
            name ->
                Stream.of(Attributes.LISTS_PARTS, Attributes.COUNTS_PARTS)
                    .map(each -> Arguments.of(name, each)));
  }

  /** The fault strikes each request in turn, and every later one of the same call. */
  @ParameterizedTest
  @MethodSource("faults")
  void aFaultAnywhereEndsInTheRightVerdictOrAnError(String fault, Attributes attributes)
      throws IOException {
    bucket.attributes = attributes;
    bucket.pageSize = 1;
    store("bad", new Stored(Uploaded.inParts(7, 20, 9), false, Crc.NONE));
    damage("bad", 30);
    store("good", new Stored(Uploaded.inParts(30, 2), true, Crc.COMPOSITE));
    List<String> truth = List.of("bad mismatch", "good match");
    assertThat(check("--json").verdicts()).isEqualTo(truth);
    List<String> calls = List.copyOf(bucket.calls);
    for (String call : Set.copyOf(calls)) {
      for (int spared :
          IntStream.of(0, 1, Collections.frequency(calls, call) - 1).distinct().toArray()) {
        var seen = new AtomicInteger();
        on(call, reply -> seen.getAndIncrement() < spared ? reply : FAULTS.get(fault).apply(reply));
        Run run = check("--json");
        assertThat(run.verdicts())
            .as("%s %d", call, spared)
            .doesNotContain("bad match", "good mismatch");
        assertThat(run.status())
            .as("%s %d: %s", call, spared, run)
            .isEqualTo(run.verdicts().equals(truth) ? 1 : 2);
        assertThat(run.err().isEmpty()).isEqualTo(run.status() == 1);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"throttled", "failing", "cut"})
  void aPassingFaultIsTriedAgain(String fault) throws IOException {
    store("f", new Stored(UNEQUAL, true, Crc.COMPOSITE));
    Set<String> struck = ConcurrentHashMap.newKeySet();
    bucket.fault = (call, reply) -> struck.add(call) ? FAULTS.get(fault).apply(reply) : reply;
    Run run = check();
    assertThat(run.out() + run.err()).startsWith("1 match");
    assertThat(struck).contains("list", "head", "attributes");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      <NextContinuationToken>\\w+</\\w+> | ''                                                 | next page
      Token>\\w+<                       | Token>a<                                           | next page
      <Key>b                           | <Key>%                                             | is malformed
      <Size>\\d+</Size>                 | ''                                                 | without a key or a size
      </Name>                          | </Name><CommonPrefixes><Prefix>d/</Prefix></CommonPrefixes> | left out folders
      """)
  void aListingWithAGapComparesNothing(String regex, String replacement, String words)
      throws IOException {
    bucket.pageSize = 1;
    for (String key : List.of("a", "b", "c")) {
      store(key, new Stored(Uploaded.inParts(5), false, Crc.NONE));
    }
    on("list", reply -> reply.replace(regex, replacement));
    Run run = check("--json");
    run.assertUsageError(words);
    assertThat(run.out()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "list, LISTS_PARTS",
    "head, LISTS_PARTS",
    "attributes, LISTS_PARTS",
    "attributes, COUNTS_PARTS",
    "part, COUNTS_PARTS"
  })
  void anObjectThatChangesMeanwhileIsAnError(String after, Attributes attributes)
      throws IOException {
    bucket.attributes = attributes;
    var replacement = new Stored(Uploaded.inParts(70, 71, 90, 300, 5), true, Crc.COMPOSITE);
    for (boolean isDeleted : List.of(false, true)) {
      store("f", new Stored(UNEQUAL, true, Crc.COMPOSITE));
      on(
          after,
          reply -> {
            bucket.objects.compute("f", (key, old) -> isDeleted ? null : replacement);
            return reply;
          });
      Run run = check("--json");
      run.assertUsageError("f: the object was " + (isDeleted ? "deleted" : "changed"));
      assertThat(run.verdicts()).containsExactly("f cannot-tell");
    }
  }

  @Test
  void aDeniedChecksumIsAnErrorOnlyWhereItIsNeeded() throws IOException {
    bucket.deniesChecksums = true;
    store("plain", new Stored(UNEQUAL, false, Crc.COMPOSITE));
    store("sealed", new Stored(UNEQUAL, true, Crc.COMPOSITE));
    Run run = check("--json");
    assertThat(run.verdicts()).containsExactly("plain match", "sealed cannot-tell");
    run.assertUsageError("sealed: ", "403");
  }

  @ParameterizedTest
  @CsvSource({
    "InvalidRequest, 3, the object is encrypted",
    "ExpiredToken, 2, ExpiredToken",
    "BadRequest, 2, got 400"
  })
  void aCustomersKeyIsToldFromOtherRefusals(String code, int status, String words)
      throws IOException {
    store("f", new Stored(UNEQUAL, true, Crc.WHOLE));
    bucket.fault = (call, reply) -> call.equals("list") ? reply : Reply.error(400, code);
    Run run = check();
    assertThat(run.out()).contains("cannot-tell  f: ", words);
    assertThat(run.status()).isEqualTo(status);
  }

  @Test
  void aChecksumThatOnlyTheAttributesHaveCounts() throws IOException {
    store("composite", new Stored(UNEQUAL, true, Crc.COMPOSITE));
    store("whole", new Stored(UNEQUAL, true, Crc.WHOLE));
    on("head", reply -> withHeader(reply, "x-amz-checksum-crc32", ""));
    assertThat(check("--json").verdicts()).containsExactly("composite match", "whole match");
  }

  @Test
  void aChecksumDoesNotOutweighAnETagThatIsAnMd5() throws IOException {
    // The upload was damaged on its way, and the server kept the client's checksum unverified.
    store("f", new Stored(Uploaded.inParts(40), false, Crc.WHOLE));
    damage("f", 3);
    String ofFile = Uploaded.base64(Uploaded.crc32(Files.readAllBytes(folder.resolve("f"))));
    on("head", reply -> withHeader(reply, "x-amz-checksum-crc32", ofFile));
    assertThat(check().out()).startsWith("cannot-tell  f: it has the object's checksum, but not");
  }

  @Test
  void anObjectThatTheServerConfirmsToBeEmptyNeedsNoDigest() throws IOException {
    store("f", new Stored(Uploaded.inParts(0), true, Crc.NONE));
    assertThat(check("--json").verdicts()).containsExactly("f match");
  }

  @Test
  void otherStoresSignsOfAnOpaqueETagCount() throws IOException {
    store("f", new Stored(Uploaded.inParts(40), true, Crc.NONE));
    on(
        "head",
        reply ->
            withHeader(
                withHeader(reply, "x-amz-server-side-encryption", "AES256"),
                "x-static-large-object",
                "True"));
    assertThat(check().out()).startsWith("cannot-tell  f: its ETag");
  }

  @Test
  void otherObjectsPartSizesCanProveAMatchButNoDamage() throws IOException {
    bucket.attributes = Attributes.NOT_IMPLEMENTED;
    bucket.partNumber = PartNumber.IGNORED;
    store("alike", new Stored(Uploaded.inParts(7, 3), false, Crc.NONE));
    store("even", new Stored(Uploaded.inParts(7, 7), false, Crc.NONE));
    store("unlike", new Stored(Uploaded.inParts(8, 3), false, Crc.NONE));
    assertThat(check().out())
        .startsWith("cannot-tell  unlike: the server does not tell")
        .contains("2 match");
  }

  @Test
  void theAttributesCountThePartsIfTheETagDoesNot() throws IOException {
    var object = new Stored(UNEQUAL, true, Crc.COMPOSITE);
    store("f", object);
    String placeholder = "0".repeat(32) + "-1";
    bucket.fault =
        (call, reply) ->
            call.equals("head")
                ? withHeader(withHeader(reply, "ETag", placeholder), "x-amz-checksum-crc32", "")
                : reply.replace(object.etag(), placeholder);
    assertThat(check("--json").verdicts()).containsExactly("f match");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void hangsUpOnAServerThatSendsTheObjectAndDoesNotAskItAgain(boolean isChunked)
      throws IOException {
    bucket.isChunked = isChunked;
    bucket.attributes = Attributes.SENDS_THE_OBJECT;
    store("a", new Stored(Uploaded.inParts(40 * Uploaded.MIB, 1), true, Crc.COMPOSITE));
    for (int i = 0; i < 30; i++) {
      store("k" + i, new Stored(UNEQUAL, true, Crc.COMPOSITE));
    }
    assertThat(check().out()).contains("31 match");
    assertThat(bucket.bytesSent).hasValueLessThan(20L * Uploaded.MIB);
    assertThat(Collections.frequency(bucket.calls, "attributes")).isLessThan(10);
  }

  @Test
  void stopsAskingAServerThatKeepsFailing() throws IOException {
    for (int i = 0; i < 200; i++) {
      store("k" + i, new Stored(Uploaded.inParts(5), true, Crc.WHOLE));
    }
    on("head", FAULTS.get("failing"));
    Run run = check();
    assertThat(run.out()).contains("keeps failing", "200 cannot-tell");
    assertThat(run.status()).isEqualTo(2);
    assertThat(bucket.calls).hasSizeLessThan(60);
  }

  @ParameterizedTest
  @CsvSource({
    "s3://b/p/,",
    "s3://b/p,",
    "S3://b/p,",
    "s3://b, --prefix=p/",
    "s3://b/, --prefix=p/"
  })
  void theAddressNamesAFolder(String address, String option) throws IOException {
    var object = new Stored(UNEQUAL, true, Crc.WHOLE);
    bucket.objects.putAll(Map.of("p/f", object, "p2/g", object, "p", object));
    Files.write(folder.resolve("f"), UNEQUAL.content());
    Run run = checkAt(address, Stream.ofNullable(option).toArray());
    assertThat(run.out() + run.err())
        .isEqualTo("1 match, 0 mismatch, 0 missing, 0 extra, 0 cannot-tell\n");
    Run mistyped = checkAt("s3://b/q", "--fail-on-extra");
    assertThat(mistyped.status()).isEqualTo(1);
    assertThat(mistyped.err()).contains("no object was compared");
  }

  @Test
  void saysWhatIsWrongWithItsArguments() {
    checkAt("s3://").assertUsageError("name the bucket");
    checkAt("-").assertUsageError("go with s3://");
    checkAt("s3://b", "--profile=none").assertUsageError("no AWS profile 'none'");
    Run.of("check", folder, "s3://b").assertUsageError("comes second");
    for (String url : List.of("127.0.0.1:9000", "localhost", "http://k:secret@127.0.0.1")) {
      Run run = Run.of("check", "s3://b", folder, "--endpoint-url", url);
      run.assertUsageError("--endpoint-url must be like");
      assertThat(run.err()).doesNotContain("secret");
    }
    assertThat(bucket.calls).isEmpty();
  }

  private static byte[] firstHalf(Reply reply) {
    return Arrays.copyOf(reply.body(), reply.body().length / 2);
  }

  private static Reply withHeader(Reply reply, String name, String value) {
    reply.headers().put(name, value);
    return reply;
  }

  private void on(String call, UnaryOperator<Reply> change) {
    bucket.fault = (each, reply) -> each.equals(call) ? change.apply(reply) : reply;
  }

  private void store(String key, Stored object) throws IOException {
    bucket.objects.put(key, object);
    Files.write(folder.resolve(key), object.content().content());
  }

  private void damage(String key, int index) throws IOException {
    Files.write(folder.resolve(key), Bytes.flip(Files.readAllBytes(folder.resolve(key)), index));
  }

  private Run check(Object... options) {
    return checkAt("s3://b", options);
  }

  private Run checkAt(String address, Object... options) {
    return Run.of(
        Stream.concat(
                Stream.of(
                    "check", address, folder, "--endpoint-url", bucket.url(), "--region=us-east-1"),
                Stream.of(options))
            .toArray());
  }
}
