package io.s3integrity.multipart;

import static io.s3integrity.ChecksumAlgorithm.CRC32;
import static io.s3integrity.ChecksumAlgorithm.CRC64NVME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.s3integrity.Checksum;
import io.s3integrity.ETag;
import io.s3integrity.Oracles;
import io.s3integrity.Outcome;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.MultipartException;
import io.s3integrity.error.TooSmallException;
import io.s3integrity.http.Headers;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.object.IntegrityRecord;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Recording;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Parts 1, 2 and 3 hold "hello", "world" and "world", and part 4 "hi". In a row's list, "1" names a
 * part by number and ETag, "1+" adds its CRC32, and "1+Name=value" adds that element.
 */
class CompletionTest {
  private static final Map<Integer, byte[]> DATA =
      Map.of(
          1,
          Bytes.wire("hello"),
          2,
          Bytes.wire("world"),
          3,
          Bytes.wire("world"),
          4,
          Bytes.wire("hi"),
          5,
          new byte[0]);

  private static IntegrityRecord complete(MultipartUpload upload, CompleteRequest request)
      throws IOException {
    Map<Integer, IntegrityRecord> stored = new HashMap<>();
    for (Map.Entry<Integer, byte[]> part : DATA.entrySet()) {
      stored.put(
          part.getKey(),
          IntegrityRecord.fromBytes(Uploads.copyPart(upload, part.getValue()).toBytes()));
    }
    return upload.complete(request, stored);
  }

  private static String listed(String shorthand) {
    String[] words = shorthand.split("\\+", 2);
    int number = Integer.parseInt(words[0]);
    byte[] data = DATA.getOrDefault(number, new byte[0]);
    String element =
        words.length == 1
            ? ""
            : words[1].isEmpty() ? "CRC32=" + Oracles.checksum(CRC32, data) : words[1];
    return Uploads.part(
        number,
        Oracles.etag(data).toQuoted(),
        element.replaceFirst("(\\w+)=(.*)", "<Checksum$1>$2</Checksum$1>"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      CRC32 COMPOSITE | 1+ 2+ | | 065947336a2f2a95ba8899f3675c3be6-2 10 wpn7tg==-2
      CRC32 COMPOSITE | 1+ 2+ | x-amz-checksum-crc32: wpn7tg==-2; x-amz-checksum-type: COMPOSITE; x-amz-mp-object-size: 10 | 10 wpn7tg==-2
      CRC32 COMPOSITE | 1+ 2+ | x-amz-checksum-crc32: wpn7tg== | 10 wpn7tg==-2
      CRC32 COMPOSITE | 1+ 2+ | x-amz-checksum-crc32: wpn7tg==-3 | BadDigest The crc32 you specified did not match the calculated checksum.
      CRC32 COMPOSITE | 1+ 2+ | x-amz-checksum-crc32c: wpn7tg==-2 | BadDigest The crc32 you specified did not match the calculated checksum.
      CRC32 COMPOSITE | 1+ 2+ | x-amz-checksum-crc32: bad | InvalidRequest Value for x-amz-checksum-crc32 header is invalid.
      CRC32 COMPOSITE | 1+ 2+ | x-amz-checksum-crc32: wpn7tg==; x-amz-checksum-crc32c: wpn7tg== | InvalidRequest Expecting a single
      CRC32 COMPOSITE | 1+ 3+ | | InvalidPartOrder
      CRC32 COMPOSITE | 2+ | | InvalidPartOrder
      CRC32 COMPOSITE | 1+ 2 | | InvalidRequest The upload was created using a crc32 checksum. The complete request must include the checksum for each part. It was missing for part 2 in the request.
      CRC32 COMPOSITE | 1 2 | x-amz-checksum-type: FULL_OBJECT | InvalidRequest The upload was created using the COMPOSITE checksum mode. The complete request must use the same checksum mode.
      CRC32 COMPOSITE | 1+CRC32=AAAAAA== | | InvalidPart One or more of the specified parts could not be found.  The part
      CRC32 COMPOSITE | 1+CRC32C=AAAAAA== | | BadDigest The crc32c you specified for part 1 did not match what we received.
      CRC32 COMPOSITE | 1+CRC32=bad | | InvalidArgument Invalid Base64 or multiple checksums present in request {ArgumentName=Checksum
      CRC32 COMPOSITE | 1+CRC16=AAA= | | InvalidArgument Invalid Base64
      CRC32 FULL_OBJECT | 1 3+ | x-amz-checksum-crc32: +esgrQ== | 065947336a2f2a95ba8899f3675c3be6-2 10 +esgrQ==
      CRC32 FULL_OBJECT | 1 2 | x-amz-checksum-crc32: AAAAAA==; x-amz-checksum-type: FULL_OBJECT | BadDigest The crc32 you
      CRC32 FULL_OBJECT | 1 2 | x-amz-checksum-crc32: +esgrQ==-2 | BadDigest
      CRC32 FULL_OBJECT | 1+CRC32=AAAAAA== | | InvalidPart One
      CRC32 FULL_OBJECT | 5 | | 0 AAAAAA==
      CRC64NVME FULL_OBJECT | 5 | x-amz-checksum-crc64nvme: AAAAAAAAAAA=-1 | InvalidRequest Value for x-amz-checksum-crc64nvme header is invalid.
      none | 1 3 4 | | -3 12
      none | 2 1 | | InvalidPartOrder The list of parts was not in ascending order. Parts must be ordered by part number. {UploadId=u}
      none | 1 1 | | InvalidPartOrder
      none | 0 | | InvalidArgument PartNumber must be >= 1 {ArgumentName=PartNumber
      none | 1 10001 | | {UploadId=u, PartNumber=10001, ETag=d41d8cd98f00b204e9800998ecf8427e}
      none | 1+ | | InvalidPart One
      none | 5+CRC64NVME=AAAAAAAAAAA= | | InvalidPart One
      none | 1 4 5 | | EntityTooSmall Your proposed upload is smaller than the minimum allowed size {ProposedSize=2, MinSizeAllowed=5, PartNumber=4, ETag=49f68a5c8493ec2c0bf489821c21fc3b}
      none | 1 | x-amz-checksum-type: COMPOSITE | InvalidRequest The upload was created using the null checksum mode.
      none | 1 | x-amz-checksum-crc32c: AAAAAA== | 62109206880d38a4010a98e11243924a-1 5
      none | 1 | x-amz-checksum-xxhash3: AAAAAAAAAAA= | InvalidRequest
      none | 1 | x-amz-checksum-crc64nvme: AAAAAAAAAAA= | BadDigest The crc64nvme you
      none | 5 | x-amz-checksum-crc64nvme: AAAAAAAAAAA= | 0 AAAAAAAAAAA=
      none | 1 | x-amz-mp-object-size: 4 | InvalidRequest The provided 'x-amz-mp-object-size' header value 4 does not match what was computed: 5
      none | 1 | x-amz-mp-object-size: x | InvalidRequest Value for x-amz-mp-object-size header is invalid: 'x'
      none | 1 | x-amz-mp-object-size: -1 | InvalidRequest Value for x-amz-mp-object-size header is less than zero: '-1'
      """)
  void rules(String choice, String parts, String headers, String expected) throws IOException {
    String outcome;
    try {
      String xml =
          Arrays.stream(parts.split(" ")).map(CompletionTest::listed).collect(Collectors.joining());
      IntegrityRecord object =
          complete(Uploads.of(choice).withMinPartSize(5), Uploads.request(headers, xml));
      outcome = object.etag() + " " + object.size() + " " + object.checksum().orElseThrow();
    } catch (IntegrityException e) {
      assertThat(e.status()).isEqualTo(400);
      outcome = e.code() + " " + e.error().message() + " " + e.error().details();
    }
    assertThat(outcome).contains(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"7d793037a0760186574b0282f2f435e7", "nonsense", ""})
  void aWrongETagIsAnInvalidPart(String etag) {
    var error =
        catchThrowableOfType(
            MultipartException.class,
            () -> complete(Uploads.of("none"), Uploads.request("", Uploads.part(1, etag, ""))));

    assertThat(error.code()).isEqualTo("InvalidPart");
    assertThat(error.partNumber()).hasValue(1);
  }

  @Test
  void theMinimumPartSizeIsFiveMebibytes() {
    var error =
        catchThrowableOfType(
            TooSmallException.class,
            () -> complete(Uploads.of("none"), Uploads.request("", listed("1") + listed("2"))));
    assertThat(error.minimum()).isEqualTo(5242880);
  }

  @Test
  void aRepeatedRequestIsRecognized() throws IOException {
    CompleteRequest request = Uploads.request("", listed("1") + listed("3"));
    IntegrityRecord object = complete(Uploads.of("none").withMinPartSize(0), request);

    assertThat(request.partNumbers()).containsExactly(1, 3);
    assertThat(request.listsPartsOf(object)).isTrue();
    assertThat(Uploads.request("", listed("1")).listsPartsOf(object)).isFalse();
    assertThat(
            Uploads.request("", listed("1") + listed("3") + Uploads.part(4, "x", ""))
                .listsPartsOf(object))
        .isFalse();
    assertThat(Uploads.request("", Uploads.part(1, object.etag(), "")).listsPartsOf(object))
        .isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      CRC32 COMPOSITE | 1+ 2+ | | true
      CRC32 COMPOSITE | 1+ 2+ | x-amz-checksum-crc32: wpn7tg==-2; x-amz-checksum-type: COMPOSITE; x-amz-mp-object-size: 10 | true
      CRC32 COMPOSITE | 1+ 2+ | x-amz-checksum-crc32: wpn7tg== | true
      CRC32 COMPOSITE | 1+ 3+ | | false
      CRC32 COMPOSITE | 1+ 2+CRC32=AAAAAA== | | false
      CRC32 COMPOSITE | 1+ 2+CRC32C=OncRQw== | | false
      CRC32 COMPOSITE | 1+ 2 | | false
      CRC32 COMPOSITE | 1+ 2+ | x-amz-checksum-crc32: AAAAAA==-2 | false
      CRC32 COMPOSITE | 1+ 2+ | x-amz-checksum-crc32: wpn7tg==-3 | false
      CRC32 COMPOSITE | 1+ 2+ | x-amz-checksum-crc32c: wpn7tg==-2 | false
      CRC32 COMPOSITE | 1+ 2+ | x-amz-checksum-type: FULL_OBJECT | false
      CRC32 COMPOSITE | 1+ 2+ | x-amz-mp-object-size: 11 | false
      CRC32 FULL_OBJECT | 1+ 2 | x-amz-checksum-crc32: +esgrQ== | true
      CRC32 FULL_OBJECT | 1 2 | x-amz-checksum-crc32: AAAAAA== | false
      CRC32 FULL_OBJECT | 1+CRC32=AAAAAA== 2 | | false
      CRC64NVME FULL_OBJECT | 1 2 | x-amz-checksum-type: FULL_OBJECT | true
      CRC64NVME FULL_OBJECT | 1 2 | x-amz-checksum-type: FULL_OBJECT; x-amz-checksum-crc32: AAAAAA== | false
      none | 1 2 | x-amz-checksum-crc32: AAAAAA== | true
      none | 1 2 | x-amz-checksum-crc64nvme: AAAAAAAAAAA= | false
      none | 1+ 2+ | | false
      """)
  void aRepeatHasToMakeTheSameObject(String kind, String list, String headers, boolean repeats)
      throws IOException {
    String first =
        kind.startsWith("CRC32") ? listed("1+") + listed("2+") : listed("1") + listed("2");
    IntegrityRecord object =
        complete(Uploads.of(kind).withMinPartSize(0), Uploads.request("", first));
    String parts =
        Arrays.stream(list.split(" ")).map(CompletionTest::listed).collect(Collectors.joining());

    assertThat(Uploads.request(headers, parts).listsPartsOf(object)).isEqualTo(repeats);
  }

  /** Hosts have stored these. They are sha256sum's of "1 3 /u" and "2 4 CRC32 AAAAAA==/u". */
  @Test
  void aFingerprintHoldsWhatTheRecordDoesNot() throws IOException {
    CompleteRequest gaps =
        Uploads.request("x-amz-checksum-crc32: +esgrQ==", listed("1+") + listed("3"));
    CompleteRequest ignored =
        Uploads.request("x-amz-checksum-crc32: AAAAAA==", listed("2") + listed("4"));

    assertThat(gaps.fingerprint(complete(Uploads.of("CRC32 FULL_OBJECT").withMinPartSize(0), gaps)))
        .isEqualTo("98245514bc9bdf557fa87c49d5359a8daab54af7e1e5590b61e9cac3671a0335");
    assertThat(ignored.fingerprint(complete(Uploads.of("none").withMinPartSize(0), ignored)))
        .isEqualTo("f71c5e0e0069ca6b9b011edde99c15d3dce347559bb2ffe006c4f2235b24e67f");
  }

  @Test
  void aRepeatNeedsTheFingerprintAndTheObject() throws IOException {
    CompleteRequest first = Uploads.request("", listed("1") + listed("3"));
    IntegrityRecord object = complete(Uploads.of("none").withMinPartSize(0), first);
    String stored = first.fingerprint(object);

    assertThat(Uploads.request("", listed("1") + listed("3")).repeats(object, stored)).isTrue();
    assertThat(Uploads.request("", listed("1") + listed("2")).repeats(object, stored)).isFalse();
    assertThat(
            Uploads.request("x-amz-mp-object-size: 9", listed("1") + listed("3"))
                .repeats(object, stored))
        .isFalse();
  }

  @ParameterizedTest
  @ValueSource(ints = {1_000_000_000, -1_000_000_000})
  void aPartNumberOfTenDigitsIsMalformed(int number) {
    assertThatThrownBy(() -> Uploads.request("", Uploads.part(number, "x", "")))
        .hasMessageStartingWith("MalformedXML");
  }

  @Test
  void aRepeatListsItsPartsInOrder() throws IOException {
    IntegrityRecord object =
        complete(
            Uploads.of("none").withMinPartSize(0), Uploads.request("", listed("2") + listed("3")));

    assertThat(Uploads.request("", listed("3") + listed("2")).listsPartsOf(object)).isFalse();
    assertThat(Uploads.request("", listed("2") + listed("2")).listsPartsOf(object)).isFalse();
  }

  @Test
  void aRepeatIsRecognizedByARecordThatHoldsLess() throws IOException {
    var etag = ETag.parse("065947336a2f2a95ba8899f3675c3be6-2");
    var composite = Optional.of(Checksum.parse(CRC32, "wpn7tg==-2"));
    var noPartChecksums = IntegrityRecord.ofParts(etag, composite, List.of(5L, 5L), List.of());
    var noParts = IntegrityRecord.of(etag, 10, Optional.empty());

    assertThat(Uploads.request("", listed("1+") + listed("2+")).listsPartsOf(noPartChecksums))
        .isTrue();
    assertThat(
            Uploads.request("", listed("1+") + listed("2+CRC32=AAAAAA=="))
                .listsPartsOf(noPartChecksums))
        .isFalse();
    assertThat(Uploads.request("", listed("1") + listed("2")).listsPartsOf(noParts)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"\"\"\"$\"\"\"", "\"$", "$\"", "\"\"$\"", "&quot;&#34;$&quot;"})
  void anyQuotesRoundAPartsETagAreDropped(String spelling) throws IOException {
    CompleteRequest request =
        Uploads.request(
            "", Uploads.part(1, spelling.replace("$", "5d41402abc4b2a76b9719d911017c592"), ""));

    IntegrityRecord object = complete(Uploads.of("none"), request);

    assertThat(object.etag()).hasToString("62109206880d38a4010a98e11243924a-1");
    assertThat(request.listsPartsOf(object)).isTrue();
  }

  @Test
  void tenThousandParts() throws IOException {
    MultipartUpload upload = Uploads.of("none").withMinPartSize(3);
    byte[] data = Bytes.random(30_000, 1);
    List<byte[]> parts = Bytes.split(data, 3);
    Map<Integer, IntegrityRecord> stored = new HashMap<>();
    var xml = new StringBuilder();
    for (byte[] part : parts) {
      stored.put(stored.size() + 1, Uploads.copyPart(upload, part));
      xml.append(Uploads.part(stored.size(), "&quot;" + Oracles.etag(part) + "&quot;", ""));
    }
    IntegrityRecord object = upload.complete(Uploads.request("", xml.toString()), stored);

    assertThat(object.etag()).isEqualTo(Oracles.multipartETag(parts));
    assertThat(object.checksum()).contains(Oracles.checksum(CRC64NVME, data));
    assertThatThrownBy(() -> Uploads.request("", xml + listed("1")))
        .hasMessageStartingWith("MalformedXML");
  }

  @Test
  void aRecordedUploadCompletes() throws IOException {
    MultipartUpload upload = Uploads.of("CRC32 FULL_OBJECT").withMinPartSize(0);
    UploadPolicy policy =
        upload.partPolicy(
            UploadPolicy.strict().withSigningKey(SigningKey.fromSecret(Recording.SECRET)));
    Map<Integer, IntegrityRecord> stored = new HashMap<>();
    for (int number = 1; number <= 2; number++) {
      Recording part = Recording.named("java2-sync-uploadpart" + number + "-signed-trailer-crc32");
      stored.put(
          number,
          upload.part(
              Outcome.pulled(
                      UploadRequest.parse("PUT", "/b/k", Headers.of(part.headers()), policy)
                          .open(Bytes.stream(part.body())))
                  .result()));
    }
    Recording complete = Recording.named("java2-sync-complete-full-object-crc32");
    var request =
        CompleteRequest.parse("u", Headers.of(complete.headers()), Bytes.stream(complete.body()));

    assertThat(upload.complete(request, stored).checksum().orElseThrow())
        .hasToString(complete.checksum());
  }
}
