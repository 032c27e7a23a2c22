package io.s3integrity.chunked;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.entry;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.Oracles;
import io.s3integrity.Outcome;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.SignatureMismatchException;
import io.s3integrity.error.SizeMismatchException;
import io.s3integrity.error.TooLargeException;
import io.s3integrity.testing.Bytes;
import io.s3integrity.verify.Expectations;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each body is tried whole, a byte at a time and cut in two at every offset, pushed and pulled. */
class FramingTest {
  private static final String TRAILER = "x-amz-checksum-crc32:NhCmhg==";
  private static final String B = "5¦hello¦0¦" + TRAILER + "¦¦";
  private static final SignatureSeed SEED =
      new SignatureSeed(
          SigningKey.fromSecret("s"), "id", "20130524T000000Z", "20130524/r/s3/aws4_request", "00");

  private static AwsChunkedFormat.Builder unsigned() {
    return AwsChunkedFormat.builder(PayloadMode.STREAMING_UNSIGNED_TRAILER);
  }

  private static AwsChunkedFormat.Builder withTrailer() {
    return unsigned().trailer("x-amz-checksum-crc32");
  }

  static Stream<Arguments> unsignedBodies() {
    return Stream.of(
        arguments(B, "hello"),
        arguments("0005 ¦hello¦00¦X-Amz-Checksum-CRC32 : NhCmhg==\t¦¦", "hello"),
        arguments("5¦hello¦0¦" + TRAILER + "\n¦¦", "hello"),
        arguments("5¦hello¦0¦" + TRAILER + "¦", "hello"),
        arguments(B + "ignored", "hello"),
        arguments("5¦hello¦0¦x-amz-checksum-crc32:AAAAAA==¦" + TRAILER + "¦¦", "hello"),
        arguments("5¦hello¦0¦" + TRAILER + "¦x-amz-checksum-crc32:AAAAAA==¦¦", "400 BadDigest"),
        arguments(B.replace("hello", "hellO"), "400 BadDigest"),
        arguments(B.replace("NhCmhg==", "NhCmhh=="), "400 InvalidRequest"),
        arguments(B.replace("NhCmhg==", "NhCmhg==-1"), "400 InvalidRequest"),
        arguments(B.replace("NhCmhg==", ""), "400 InvalidRequest"),
        arguments("", "400 IncompleteBody"),
        arguments("hello", "400 IncompleteBody"),
        arguments("5¦he", "400 IncompleteBody"),
        arguments("5¦hello¦", "400 IncompleteBody"),
        arguments("5¦hello¦0¦" + TRAILER, "400 IncompleteBody"),
        arguments("5¦hello¦0¦" + TRAILER + "\n", "400 IncompleteBody"),
        arguments("5¦hello¦0¦" + TRAILER + "\n\n", "400 IncompleteBody"),
        arguments("5¦hello¦0¦" + TRAILER + "¦\r", "400 IncompleteBody"),
        arguments("5¦hello¦0¦" + TRAILER + "¦\n¦", "400 IncompleteBody"),
        arguments(B.replace("5¦", "5\n"), "400 IncompleteBody"),
        arguments(B.replace("5¦", "5\n¦"), "400 IncompleteBody"),
        arguments(B.replace("5¦", "5\r"), "400 IncompleteBody"),
        arguments(B.replace("5¦", "5\rx"), "400 IncompleteBody"),
        arguments(B.replace("5¦", "5\r¦"), "400 IncompleteBody"),
        arguments(B.replace("NhCmhg==", "NhCm\nhg=="), "400 IncompleteBody"),
        arguments(B.replace(TRAILER, ":"), "400 MalformedTrailerError"),
        arguments(B.replace("5¦", "3¦"), "400 IncompleteBody"),
        arguments(B.replace("5¦", "-5¦"), "400 IncompleteBody"),
        arguments(B.replace("5¦", "0x5¦"), "400 IncompleteBody"),
        arguments(B.replace("5¦", "10000000000000005¦"), "400 IncompleteBody"),
        arguments(B.replace("5¦", "5;a=b¦"), "400 IncompleteBody"),
        arguments(B.replace("¦0¦", "¦¦"), "400 IncompleteBody"),
        arguments(B.replace("hello¦", "hello\r\r"), "400 IncompleteBody"),
        arguments(B.replace("hello¦", "hello\n\n"), "400 IncompleteBody"),
        arguments("5¦hello¦0¦¦", "400 MalformedTrailerError"),
        arguments("5¦hello¦0¦", "400 MalformedTrailerError"),
        arguments("5¦hello¦0¦¦" + TRAILER + "¦¦", "400 MalformedTrailerError"),
        arguments(B.replace("crc32", "crc32c"), "400 MalformedTrailerError"),
        arguments(B.replace(":", " "), "400 MalformedTrailerError"),
        arguments("5¦hello¦0¦" + TRAILER + "¦other:1¦¦", "400 MalformedTrailerError"),
        arguments(
            "5¦hello¦0¦" + TRAILER + "¦x-amz-trailer-signature:00¦¦", "400 MalformedTrailerError"),
        arguments("5¦hello¦0¦" + (TRAILER + "¦").repeat(8) + "¦", "hello"),
        arguments("5¦hello¦0¦" + (TRAILER + "¦").repeat(9) + "¦", "400 MalformedTrailerError"),
        arguments("3¦hel¦2¦lo¦0¦" + TRAILER + "¦¦", "403 InvalidChunkSizeError"));
  }

  @ParameterizedTest
  @MethodSource
  void unsignedBodies(String body, String expected) throws IOException {
    assertThat(outcomes(body, withTrailer())).containsExactly(expected);
  }

  static Stream<Arguments> signedBodies() throws IOException {
    var encoder = AwsChunkedEncoder.signed().withTrailer(ChecksumAlgorithm.CRC32);
    String good =
        Bytes.text(encoder.encode(Bytes.stream(Bytes.wire("hello")), SEED).readAllBytes())
            .replace("\r\n", "¦");
    return Stream.of(
        arguments(good, "hello"),
        arguments(
            good.replace(";chunk-signature=", " ; chunk-signature = ").replace("¦hello", " ¦hello"),
            "hello"),
        arguments(good.replace("hello", "hellO"), "403 SignatureDoesNotMatch"),
        arguments(good.replace("NhCmhg==", "AAAAAA=="), "403 SignatureDoesNotMatch"),
        arguments(good.replace("5;", "5;a=b;"), "403 SignatureDoesNotMatch"),
        arguments(good.replace("¦hello", "*¦hello"), "403 SignatureDoesNotMatch"),
        arguments(
            good.replace("0;chunk-signature=", "0;chunk-signature=zz"),
            "403 SignatureDoesNotMatch"),
        arguments(
            good.replace("trailer-signature:", "trailer-signature:0"), "403 SignatureDoesNotMatch"),
        arguments(good.replace("¦hello", ";a=b¦hello"), "400 IncompleteBody"),
        arguments(good.replaceFirst(";[^¦]+", ""), "400 IncompleteBody"),
        arguments(good.replaceFirst("=[^¦]+", "="), "400 IncompleteBody"),
        arguments(good.replaceFirst("=[^¦]+", ""), "400 IncompleteBody"),
        arguments(good.replaceFirst("x-amz-trailer-signature[^¦]+¦", ""), "400 IncompleteBody"),
        arguments(good.substring(0, good.length() - 1), "400 IncompleteBody"),
        arguments(good + "x", "400 IncompleteBody"),
        arguments(good.replace(TRAILER + "¦", ""), "400 MalformedTrailerError"),
        arguments(good.replace("¦¦", "¦" + TRAILER + "¦¦"), "400 MalformedTrailerError"));
  }

  @ParameterizedTest
  @MethodSource
  void signedBodies(String body, String expected) throws IOException {
    var format =
        AwsChunkedFormat.builder(PayloadMode.STREAMING_HMAC_TRAILER)
            .seed(SEED)
            .trailer("x-amz-checksum-crc32");
    assertThat(outcomes(body, format)).containsExactly(expected);
  }

  @Test
  void theFormatDecidesWhatIsAllowed() throws IOException {
    var noTrailerMode =
        AwsChunkedFormat.builder(PayloadMode.STREAMING_HMAC)
            .withoutSignatureChecks()
            .trailer("x-amz-checksum-crc32");

    assertThat(outcomes("5¦hello¦0¦", unsigned())).containsExactly("hello");
    assertThat(outcomes(B, unsigned())).containsExactly("400 MalformedTrailerError");
    assertThat(outcomes("3¦hel¦2¦lo¦0¦¦", unsigned().withShortChunksAllowed()))
        .containsExactly("hello");
    assertThat(outcomes(B.replace("NhCm", "AAAA"), withTrailer().withoutChecksumValueChecks()))
        .containsExactly("hello");
    assertThat(outcomes("5¦hello¦0¦¦", withTrailer().withoutChecksumValueChecks()))
        .containsExactly("400 MalformedTrailerError");
    assertThat(
            outcomes(
                "5;chunk-signature=a¦hello¦0;chunk-signature=b¦" + TRAILER + "¦¦", noTrailerMode))
        .containsExactly("400 MalformedTrailerError");
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 2, 4, 6})
  void aWrongDecodedLengthIsCountedInFullAndBeatsABadTrailer(long declared) {
    var failure =
        failure(
            "3¦hel¦2¦lo¦0¦bad¦¦",
            withTrailer().withShortChunksAllowed(),
            Expectations.builder().size(declared));

    assertThat(failure.error().details())
        .containsExactly(
            entry("NumberBytesExpected", "" + declared), entry("NumberBytesProvided", "5"));
  }

  @Test
  void aShortChunkIsNamedAndBeatsAWrongLength() {
    String body = "2000¦" + "a".repeat(8192) + "¦1fff¦" + "a".repeat(8191) + "¦1¦a¦0¦¦";

    assertThat(failure(body, unsigned(), Expectations.builder().size(9)).error().details())
        .containsExactly(entry("Chunk", "3"), entry("BadChunkSize", "8191"));
  }

  @Test
  void aWrongSignatureShowsWhatWasSignedButNotTheRightSignature() {
    var format = AwsChunkedFormat.builder(PayloadMode.STREAMING_HMAC).seed(SEED);
    var failure =
        (SignatureMismatchException)
            failure("1;chunk-signature=abc¦a¦", format, Expectations.builder());

    assertThat(failure.stringToSign())
        .isEqualTo(
            "AWS4-HMAC-SHA256-PAYLOAD\n20130524T000000Z\n20130524/r/s3/aws4_request\n00\n"
                + DigestUtils.sha256Hex("")
                + "\n"
                + DigestUtils.sha256Hex("a"));
    assertThat(failure.error().details())
        .containsOnlyKeys(
            "AWSAccessKeyId", "StringToSign", "SignatureProvided", "StringToSignBytes")
        .containsEntry("SignatureProvided", "abc");
    assertThat(failure).hasMessageContaining("chunk 1");
  }

  @Test
  void hugeSizesAndEndlessLinesFailWithoutWaitingForTheEnd() {
    assertThat(failure("ffffffff¦", unsigned(), Expectations.builder().size(5)))
        .isInstanceOf(SizeMismatchException.class);
    assertThat(
            failure(
                "1¦a¦7fffffffffffffff¦",
                unsigned().withShortChunksAllowed(),
                Expectations.builder().size(5)))
        .isInstanceOf(SizeMismatchException.class);
    assertThat(
            failure(
                "5¦hello¦1¦",
                unsigned().withShortChunksAllowed(),
                Expectations.builder().maxSize(5)))
        .hasMessageContaining("at most 5 bytes, found 6");
    assertThat(failure("0".repeat(1025), unsigned(), Expectations.builder()))
        .hasMessageContaining("longer than 1024");
    assertThat(failure("0¦" + "x".repeat(1025), unsigned(), Expectations.builder()))
        .hasMessageContaining("longer than 1024");
    assertThat(failure("0¦¦" + "x".repeat(8193), unsigned(), Expectations.builder()))
        .hasMessageContaining("follow the end");
  }

  @Test
  void oneChunkMayHoldTheWholeObject() throws IOException {
    byte[] data = Bytes.random(17 << 20, 1);
    var wire = Bytes.stream(List.of(Bytes.wire("1100000¦"), data, Bytes.wire("¦0¦¦")));
    var in =
        AwsChunkedDecoder.open(
            wire, unsigned().build(), Expectations.builder().size(data.length).build());
    in.transferTo(OutputStream.nullOutputStream());

    assertThat(in.result().etag()).isEqualTo(Oracles.etag(data));
  }

  /** Returns the failure that pushing the bytes causes, without an end. */
  private static IntegrityException failure(
      String body, AwsChunkedFormat.Builder format, Expectations.Builder expected) {
    var decoder = AwsChunkedDecoder.of(format.build(), expected.build());
    var failure =
        catchThrowableOfType(
            IntegrityException.class,
            () -> decoder.update(ByteBuffer.wrap(Bytes.wire(body)), bytes -> {}));
    assertThatThrownBy(() -> decoder.update(ByteBuffer.allocate(1), bytes -> {})).isSameAs(failure);
    assertThatThrownBy(() -> decoder.finish(bytes -> {})).isSameAs(failure);
    return failure;
  }

  private static Set<String> outcomes(String body, AwsChunkedFormat.Builder format)
      throws IOException {
    byte[] wire = Bytes.wire(body);
    List<List<byte[]>> splits = new ArrayList<>(List.of(Bytes.split(wire, 1)));
    for (int cut = 0; cut <= wire.length; cut++) {
      splits.add(List.of(Arrays.copyOf(wire, cut), Arrays.copyOfRange(wire, cut, wire.length)));
    }
    Expectations five = Expectations.builder().size(5).build();
    Set<String> outcomes = new HashSet<>();
    for (List<byte[]> pieces : splits) {
      outcomes.add(Outcome.pushed(AwsChunkedDecoder.of(format.build(), five), pieces).summary(5));
      outcomes.add(
          Outcome.pulled(AwsChunkedDecoder.open(Bytes.stream(pieces), format.build(), five))
              .summary(5));
    }
    return outcomes;
  }

  @Test
  void limitsAreInclusive() throws IOException {
    var decoder = AwsChunkedDecoder.of(unsigned().build(), Expectations.none());
    assertThat(
            Outcome.pushed(decoder, List.of(Bytes.wire("0".repeat(1024) + "¦¦" + "x".repeat(8192))))
                .summary(0))
        .isEmpty();
  }

  @Test
  void sizesThatOverflowTogetherAreTooLarge() {
    assertThat(
            failure(
                "1¦a¦7fffffffffffffff¦",
                unsigned().withShortChunksAllowed(),
                Expectations.builder().maxSize(5)))
        .isInstanceOf(TooLargeException.class);
  }

  @Test
  void aLongSurplusIsCountedInFullByTheStream() throws IOException {
    byte[] wire = Bytes.wire("4000¦" + "a".repeat(0x4000) + "¦0¦¦");
    Outcome outcome =
        Outcome.pulled(
            AwsChunkedDecoder.open(
                Bytes.stream(wire), unsigned().build(), Expectations.builder().size(3000).build()));
    assertThat(outcome.failure()).hasMessageContaining("expected 3000 bytes, found 16384");
    assertThat(outcome.bytes()).isEmpty();
  }

  @Test
  void closingReachesTheSource() throws IOException {
    var wire = new BufferedInputStream(Bytes.stream(Bytes.wire(B)));
    AwsChunkedDecoder.open(wire, withTrailer().build(), Expectations.none()).close();
    assertThatThrownBy(wire::read).hasMessage("Stream closed");
  }

  @Test
  void misuseIsRefused() throws IOException {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> AwsChunkedFormat.builder(PayloadMode.UNSIGNED));
    assertThatIllegalArgumentException().isThrownBy(() -> unsigned().seed(SEED));
    assertThatIllegalArgumentException().isThrownBy(() -> unsigned().trailer("x-amz-meta-a"));
    var decoder = AwsChunkedDecoder.of(withTrailer().build(), Expectations.none());
    Outcome.pushed(decoder, List.of(Bytes.wire(B)));
    assertThatIllegalStateException()
        .isThrownBy(() -> decoder.update(ByteBuffer.allocate(1), bytes -> {}));
  }

  @Test
  void skippingSignaturesBeatsASeed() throws IOException {
    var format =
        AwsChunkedFormat.builder(PayloadMode.STREAMING_HMAC).seed(SEED).withoutSignatureChecks();
    assertThat(outcomes("5;chunk-signature=a¦hello¦0;chunk-signature=b¦¦", format))
        .containsExactly("hello");
  }
}
