package io.s3integrity.call;

import static io.s3integrity.testing.Form.BOUNDARY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.s3integrity.auth.KeyLookup;
import io.s3integrity.error.ChecksumMismatchException;
import io.s3integrity.http.Headers;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Form;
import io.s3integrity.testing.FormFault;
import io.s3integrity.testing.RecordedUpload;
import io.s3integrity.testing.Recording;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** However a form is cut up, the host gets its file and nothing else, or never all of it. */
class FormFramingTest {
  private static final String DELIMITER = "\r\n--" + BOUNDARY;
  private static final S3Gate OPEN = S3Gate.withoutAuthentication();

  /** Whole, a byte at a time, and in two at every so many bytes. */
  private static List<List<byte[]>> splits(byte[] body, int step) {
    List<List<byte[]>> splits = new ArrayList<>(List.of(List.of(body), Bytes.split(body, 1)));
    for (int at = 0; at <= body.length; at += step) {
      splits.add(List.of(Arrays.copyOf(body, at), Arrays.copyOfRange(body, at, body.length)));
    }
    return splits;
  }

  @ParameterizedTest
  @MethodSource("io.s3integrity.testing.RecordedUpload#all")
  void whatRealClientsSendIsStoredWholeAtEverySplit(RecordedUpload sent) throws IOException {
    S3Gate gate =
        S3Gate.authenticating(
            Forms.AUTHENTICATOR.withoutClockChecks().withSigV2Allowed(),
            KeyLookup.of("test", Recording.SECRET));
    var headers = Headers.of(sent.headers());
    String method = sent.method();
    String target = sent.target();
    for (Forms way : Forms.values()) {
      for (List<byte[]> pieces : splits(sent.body(), 1)) {
        Forms.Taken taken = way.send(gate, new Forms.Request(method, target, headers, pieces));

        assertThat(taken.refusal).isNull();
        assertThat(taken.staged.toByteArray()).isEqualTo(RecordedUpload.content());
        assertThat(taken.call.address()).isEqualTo(new Address("bucket", RecordedUpload.KEY));
        assertThat(taken.value.record().etag())
            .hasToString(DigestUtils.md5Hex(RecordedUpload.content()));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("io.s3integrity.testing.FormFault#all")
  void aFaultGetsItsAnswerAndNeverTheWholeFile(FormFault fault) throws IOException {
    byte[] body = Form.bytes(fault.post().body());
    for (Forms way : Forms.values()) {
      for (List<byte[]> pieces : splits(body, 1 + body.length / 50)) {
        Forms.Taken taken = way.send(Forms.GATE, fault.post(), pieces);

        assertThat(taken.outcome()).isEqualTo(fault.outcome());
        assertThat(taken.file()).isIn("", "h", "he", "hel", "hell");
      }
    }
  }

  @Provide
  Arbitrary<String> nearMisses() {
    return Arbitraries.oneOf(
            Arbitraries.integers()
                .between(1, DELIMITER.length() - 1)
                .map(length -> DELIMITER.substring(0, length)),
            Arbitraries.integers().between(1, 4).map(DELIMITER::substring),
            Arbitraries.integers()
                .between(0, DELIMITER.length() - 1)
                .map(at -> Bytes.text(Bytes.flip(Form.bytes(DELIMITER), at))),
            Arbitraries.of(DELIMITER.substring(0, DELIMITER.length() - 1), "\r\n\r\n", "--"),
            Arbitraries.strings().withCharRange('\0', '\u00ff').ofMaxLength(20))
        .list()
        .ofMaxSize(8)
        .map(pieces -> String.join("", pieces))
        .filter(file -> !file.contains(DELIMITER));
  }

  @Provide
  Arbitrary<String> endings() {
    return Arbitraries.of(
        Form.afterFile(),
        DELIMITER + "--",
        DELIMITER + "-- \t\r\nan epilogue\r\n--",
        "\r\n" + Form.part("name=file", "another") + "--" + BOUNDARY + "--\r\n",
        DELIMITER + " \r\nContent-Disposition: form-data; name=key\r\n\r\nj" + Form.afterFile());
  }

  @Property(seed = "20130524", tries = 60)
  void aFileWithMostOfTheBoundaryComesWholeAtEverySplit(
      @ForAll("nearMisses") String file,
      @ForAll("endings") String ending,
      @ForAll boolean isDamaged)
      throws IOException {
    byte[] digested = Form.bytes(isDamaged ? file + "!" : file);
    Form form =
        Form.anonymous()
            .plus("x-ignore-copy", file)
            .plus(
                "x-amz-checksum-sha1",
                Base64.getEncoder().encodeToString(DigestUtils.sha1(digested)));
    var post = Form.Post.of(form.beforeFile() + file + ending);
    for (Forms way : Forms.values()) {
      for (List<byte[]> pieces : splits(Form.bytes(post.body()), 1)) {
        Forms.Taken taken = way.send(OPEN, post, pieces);

        assertThat(taken.outcome()).isEqualTo(isDamaged ? "400 BadDigest" : "204");
        assertThat(taken.call.address().key()).isEqualTo("up/k");
        if (isDamaged) {
          assertThat(file.substring(0, Math.max(0, file.length() - 1))).startsWith(taken.file());
        } else {
          assertThat(taken.file()).isEqualTo(file);
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Forms.class)
  void aLongFileComesWholeWhateverTheBoundarysLength(Forms way) throws IOException {
    String file = Bytes.text(Bytes.random(200_000, 1));
    for (int length : List.of(1, 4, 5, 12, 70, 256)) {
      String boundary = "b".repeat(length);
      var post =
          Form.Post.of(Form.anonymous().withFile(file).body().replace(BOUNDARY, boundary))
              .as("Multipart/Form-Data;charset=utf-8 ; BOUNDARY = \"" + boundary + "\" ;");
      byte[] body = Form.bytes(post.body());

      assertThat(way.send(OPEN, post, Bytes.splitAtRandom(body, length)).file()).isEqualTo(file);
    }
  }

  @ParameterizedTest
  @EnumSource(Forms.class)
  void aFormThatIsCutAnywhereBeforeItsLastHyphenIsRefused(Forms way) throws IOException {
    String body = Form.anonymous().body();
    for (int length = 0; length < body.length() - 2; length++) {
      Forms.Taken taken = way.send(OPEN, Form.Post.of(body.substring(0, length)));

      assertThat(taken.outcome()).isEqualTo("400 MalformedPOSTRequest");
      assertThat(taken.file()).isNotEqualTo("hello");
    }
  }

  @ParameterizedTest
  @EnumSource(Forms.class)
  void exactly20KibMayComeBeforeTheFile(Forms way) throws IOException {
    int room = 20480 - Form.anonymous().plus("x-ignore-a", "").beforeFile().length();
    Form form = Form.anonymous().plus("x-ignore-a", "a".repeat(room));

    assertThat(way.send(OPEN, form.post()).file()).isEqualTo("hello");
    assertThat(way.send(OPEN, Form.Post.of("preamble\r\n" + Form.anonymous().body())).file())
        .isEqualTo("hello");
  }

  @Test
  void whatFollowsTheFileIsBounded() throws IOException {
    List<byte[]> pieces = new ArrayList<>(List.of(Form.bytes(Form.anonymous().body())));
    pieces.addAll(Collections.nCopies(1030, new byte[64 << 10]));

    assertThat(Forms.READ.send(OPEN, Form.anonymous().post(), pieces).outcome())
        .isEqualTo("400 MaxMessageLengthExceeded");
  }

  @Test
  void theCallIsKnownWithoutAByteOfTheFile() throws IOException {
    for (int length : IntStream.range(0, 8).toArray()) {
      Form form = Form.signed().withFilename("n".repeat(length));
      InputStream body = Bytes.stream(Form.bytes(form.body()));

      Forms.GATE.admit("POST", "/bucket", Headers.of(form.post().lines()), body);

      assertThat(Bytes.text(body.readAllBytes())).isEqualTo("hello" + Form.afterFile());
    }
  }

  @Test
  void aReaderThatKnowsTheSizeStillGetsTheVerdict() throws IOException {
    Form.Post post = Form.anonymous().plus("x-amz-checksum-crc32", "AAAAAA==").post();
    InputStream body = Bytes.stream(Form.bytes(post.body()));
    var put = (PutCall) OPEN.admit("POST", "/bucket", Headers.of(post.lines()), body);
    InputStream payload = put.open(body);

    assertThat(payload.readNBytes(4)).asString().isEqualTo("hell");
    assertThatThrownBy(payload::read).isInstanceOf(ChecksumMismatchException.class);
    assertThatThrownBy(put::answer).isInstanceOf(ChecksumMismatchException.class);
  }

  /** As a buffer round the stream does, or a second stream of the same bytes. */
  @ParameterizedTest
  @EnumSource(Forms.class)
  void aHostThatGoesOnAtAnotherPlaceThanTheFilesStartGetsNoGoodVerdict(Forms way)
      throws IOException {
    Form form = Form.anonymous();
    Form.Post post = form.post();
    for (int at = 0; at <= post.body().length(); at++) {
      String given = form.beforeFile() + post.body().substring(at);
      Forms.Taken taken = way.send(OPEN, post, List.of(Form.bytes(given)));

      if (at == form.beforeFile().length()) {
        assertThat(taken.outcome()).isEqualTo("204");
      } else {
        assertThat(taken.outcome()).isIn("400 IncompleteBody", "400 MalformedPOSTRequest");
        assertThat(taken.file()).isNotEqualTo("hello");
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Forms.class)
  void aTransferEncodingOverridesTheLength(Forms way) throws IOException {
    var post = Form.Post.of("short").plus("Transfer-Encoding: chunked");

    assertThat(way.send(OPEN, post, List.of(Form.bytes(Form.anonymous().body()))).outcome())
        .isEqualTo("204");
  }

  @Test
  void noWayToTheBodyTakesTheFramingForTheFile() throws IOException {
    Form.Post post = Form.anonymous().post();
    InputStream body = Bytes.stream(Form.bytes(post.body()));
    S3Call call = OPEN.admit("POST", "/bucket", Headers.of(post.lines()), body);

    assertThatIllegalStateException().isThrownBy(() -> call.request().asSent(body));
    assertThat(call.request().open(body)).hasContent("hello");
  }
}
