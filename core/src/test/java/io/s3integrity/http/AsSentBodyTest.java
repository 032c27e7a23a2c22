package io.s3integrity.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.Lines;
import io.s3integrity.Oracles;
import io.s3integrity.Outcome;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.internal.wire.WireRelay;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Recording;
import io.s3integrity.testing.SeededProperty;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A host gets the wire's bytes, and of a damaged body too few of them to complete its payload. */
class AsSentBodyTest {
  private static final UploadPolicy POLICY =
      UploadPolicy.compatible().withSigningKey(SigningKey.fromSecret(Recording.SECRET));
  private static final String STREAMING =
      "x-amz-content-sha256: STREAMING-UNSIGNED-PAYLOAD-TRAILER;";

  /** Up to this length, a body is cut in two at each of its bytes. */
  private static final int SHORT = 2000;

  /** An aws-chunked body whose payload looks like framing, in each spelling that is accepted. */
  record Chunked(List<String> chunks, String padding, String ending, boolean hasSize) {
    String payload() {
      return String.join("", chunks);
    }

    byte[] body(String digested) {
      return Bytes.wire(
          chunks.stream()
                  .map(chunk -> "%s%x¦%s¦".formatted(padding, chunk.length(), chunk))
                  .collect(Collectors.joining())
              + padding
              + "0¦x-amz-checksum-crc32:"
              + Oracles.checksum(ChecksumAlgorithm.CRC32, Bytes.wire(digested))
              + ending);
    }

    UploadRequest declaring(int size) throws IntegrityException {
      return parse(
          STREAMING
              + "x-amz-trailer: x-amz-checksum-crc32;"
              + (hasSize ? "x-amz-decoded-content-length: " + size : ""));
    }
  }

  static List<Recording> recordings() {
    return Recording.all();
  }

  @Provide
  Arbitrary<Chunked> bodies() {
    return Combinators.combine(
            Arbitraries.strings()
                .withChars("0a\r\n")
                .ofMinLength(1)
                .ofMaxLength(4)
                .list()
                .ofMaxSize(3),
            Arbitraries.of("", "0", " "),
            Arbitraries.of("¦¦", "¦", "\n¦¦", "¦¦¦0¦¦"),
            Arbitraries.of(true, false))
        .as(Chunked::new);
  }

  @ParameterizedTest
  @MethodSource("recordings")
  void aRecordingPassesByteForByteAtAnySplit(Recording recording) throws IOException {
    byte[] body = recording.body();
    UploadRequest upload = parse(recording);
    List<List<byte[]>> splits = splits(body);
    splits.add(Bytes.split(body, 1));
    for (List<byte[]> pieces : splits) {
      Outcome outcome = read(upload, pieces);
      assertThat(outcome.failure()).isNull();
      assertThat(Arrays.mismatch(outcome.bytes(), body)).isEqualTo(-1);
    }
  }

  @ParameterizedTest
  @MethodSource("recordings")
  void aDamagedRecordingEndsBeforeItsPayload(Recording recording) throws IOException {
    byte[] body = recording.body();
    List<byte[]> damaged = new ArrayList<>(recording.damagedBodies().values());
    if (recording.size() > 0) {
      damaged.add(Arrays.copyOf(body, recording.payloadEnd() - 1));
    }
    if (recording.mode().startsWith("STREAMING")) {
      damaged.add(Arrays.copyOf(body, recording.payloadEnd()));
      damaged.add(Arrays.copyOf(body, body.length - 3));
    }
    boolean showsACut = recording.protectsPayload() || parse(recording).size().isPresent();
    for (byte[] each : showsACut ? damaged : recording.damagedBodies().values()) {
      assertRefused(parse(recording), each, recording.payloadEnd());
    }
  }

  @SeededProperty
  void aGoodBodyPassesByteForByteAtEverySplit(@ForAll("bodies") Chunked chunked)
      throws IOException {
    byte[] body = chunked.body(chunked.payload());
    UploadRequest upload = chunked.declaring(chunked.payload().length());
    for (List<byte[]> pieces : splits(body)) {
      assertThat(read(upload, pieces).bytes()).isEqualTo(body);
      var relay = new WireRelay(upload.newVerifier(), upload.mode(), upload.size());
      assertThat(Outcome.pushed(relay, pieces).bytes()).isEqualTo(body);
      assertThat(body.length - relay.closingLength()).isEqualTo(Bytes.payloadEnd(body));
    }
  }

  @SeededProperty
  void aBadBodyEndsBeforeItsPayloadAtEverySplit(@ForAll("bodies") Chunked chunked)
      throws IOException {
    int size = chunked.payload().length();
    byte[] good = chunked.body(chunked.payload());
    int end = Bytes.payloadEnd(good);
    assertRefused(chunked.declaring(size), chunked.body(chunked.payload() + "!"), end);
    assertRefused(chunked.declaring(size), Arrays.copyOf(good, end), end);
    if (chunked.hasSize()) {
      assertRefused(chunked.declaring(size + 1), good, end);
    }
    if (chunked.hasSize() && size > 0) {
      // A decoder that trusts the declared size is content with one byte less.
      assertRefused(chunked.declaring(size - 1), good, end - 1);
    }
  }

  @Test
  void theLastByteWaitsAlsoWithoutALength() throws IOException {
    String headers = "Transfer-Encoding: chunked; x-amz-checksum-crc32: NhCmhg==";
    assertRefused(parse(headers), Bytes.wire("jello"), 5);
    assertThat(parse(headers).asSent(Bytes.stream(Bytes.wire("hello")))).hasContent("hello");
  }

  @Test
  void anEmptyPayloadIsJudgedWithoutARead() throws IOException {
    UploadRequest upload = new Chunked(List.of(), "", "¦¦", true).declaring(0);
    InputStream damaged = Bytes.stream(Bytes.wire("0¦x-amz-checksum-crc32:NhCmhg==¦¦"));
    assertThatThrownBy(() -> upload.asSent(damaged)).hasMessageStartingWith("BadDigest");
  }

  @Test
  void theLongestClosingPassesAndAChunkThatIsTooLongIsNotKept() throws IOException {
    String line = "x-amz-checksum-crc32:NhCmhg==" + " ".repeat(995) + "\n¦";
    String zeros = "0".repeat(1023);
    byte[] longest =
        Bytes.wire(
            "4¦hell¦" + zeros + "1¦o¦" + zeros + "0¦" + line.repeat(8) + "¦" + zeros.repeat(8));
    UploadRequest upload = new Chunked(List.of(), "", "", true).declaring(5);
    assertThat(read(upload, Bytes.split(longest, 100)).bytes()).isEqualTo(longest);

    int size = 3 << 20;
    byte[] tooLong = Bytes.wire("%x¦%s¦0¦¦".formatted(size + 1, "a".repeat(size + 1)));
    Outcome outcome =
        read(parse(STREAMING + "x-amz-decoded-content-length: " + size), List.of(tooLong));
    assertThat(outcome.bytes()).isEmpty();
    assertThat(outcome.failure().code()).isEqualTo("IncompleteBody");
  }

  /** The error has to be the one that a host which decodes with us would get. */
  private static void assertRefused(UploadRequest upload, byte[] body, int payloadEnd)
      throws IOException {
    String code = Outcome.pushed(upload.newVerifier(), List.of(body)).failure().code();
    for (List<byte[]> pieces : splits(body)) {
      Outcome outcome = read(upload, pieces);
      assertThat(outcome.failure().code()).isEqualTo(code);
      assertThat(outcome.bytes().length).isLessThan(Math.max(payloadEnd, 1));
      assertThat(Arrays.mismatch(outcome.bytes(), body)).isIn(-1, outcome.bytes().length);
    }
  }

  private static List<List<byte[]>> splits(byte[] body) {
    List<List<byte[]>> splits = new ArrayList<>();
    // Single bytes cut everywhere at once. The middle of a long body is only more payload.
    List<byte[]> atTheEnds = new ArrayList<>();
    int first = Math.min(body.length, SHORT);
    int last = Math.max(first, body.length - SHORT);
    atTheEnds.addAll(Bytes.split(Arrays.copyOf(body, first), 1));
    atTheEnds.addAll(Bytes.split(Arrays.copyOfRange(body, first, last), 61));
    atTheEnds.addAll(Bytes.split(Arrays.copyOfRange(body, last, body.length), 1));
    splits.addAll(List.of(List.of(body), atTheEnds, Bytes.splitAtRandom(body, 1)));
    for (int at = 1; at < body.length && body.length <= SHORT; at++) {
      splits.add(List.of(Arrays.copyOf(body, at), Arrays.copyOfRange(body, at, body.length)));
    }
    return splits;
  }

  private static Outcome read(UploadRequest upload, List<byte[]> pieces) throws IOException {
    var got = new ByteArrayOutputStream();
    try (InputStream in = upload.asSent(Bytes.stream(pieces))) {
      in.transferTo(got);
      return new Outcome(got.toByteArray(), null, null);
    } catch (IntegrityException e) {
      return new Outcome(got.toByteArray(), null, e);
    }
  }

  private static UploadRequest parse(String headers) throws IntegrityException {
    return UploadRequest.parseAsSent("PUT", "/b/k", Lines.headers(headers), POLICY).orElseThrow();
  }

  private static UploadRequest parse(Recording recording) throws IntegrityException {
    return UploadRequest.parseAsSent(
            recording.method(), recording.target(), Headers.of(recording.headers()), POLICY)
        .orElseThrow();
  }
}
