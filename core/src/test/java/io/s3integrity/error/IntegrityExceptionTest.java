package io.s3integrity.error;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.SeededProperty;
import java.io.IOException;
import java.io.UncheckedIOException;
import javax.xml.parsers.DocumentBuilderFactory;
import net.jqwik.api.ForAll;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;

class IntegrityExceptionTest {
  @Test
  void aHostsOwnErrorIsSentAsItIsAndLoggedInOneLine() {
    S3Error error = S3Error.of(503, "SlowDown", "a\nb").with("Key", "k");
    var refusal = new RequestRefusedException(error);
    assertThat(refusal.error()).isEqualTo(error);
    assertThat(refusal).hasMessage("SlowDown: 'a\\u000ab'");
  }

  @Test
  void hasTheBodyThatS3Sends() {
    assertThat(new TooLargeException(5, 6).toXml())
        .isEqualTo(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<Error><Code>EntityTooLarge</Code>"
                + "<Message>Your proposed upload exceeds the maximum allowed size</Message>"
                + "<ProposedSize>6</ProposedSize><MaxSizeAllowed>5</MaxSizeAllowed></Error>");
  }

  @SeededProperty
  void clientTextStaysText(@ForAll String noise) throws Exception {
    var error = new Sha256MismatchException("</Error>&\r\n\0\ud800" + noise.repeat(50), "00");

    Document xml =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(Bytes.stream(error.toXml().getBytes(UTF_8)));

    assertThat(xml.getElementsByTagName("ClientComputedContentSHA256").item(0).getTextContent())
        .startsWith("</Error>&\r\n")
        .hasSizeLessThanOrEqualTo(2048);
    assertThat(error.getMessage()).matches("[ -~]{1,1100}");
  }

  @Test
  void anyOtherFailureIsAnsweredWithA500ThatHidesIt() {
    var refusal = new SizeMismatchException(1, 2);
    assertThat(IntegrityException.answerTo(new UncheckedIOException(refusal))).isSameAs(refusal);
    var outage = new IOException("/secret/path");
    IntegrityException answer = IntegrityException.answerTo(outage);
    assertThat(answer).hasCause(outage).extracting(IntegrityException::status).isEqualTo(500);
    assertThat(answer.toXml()).contains("<Code>InternalError<").doesNotContain("secret");
  }

  @Test
  void isFoundInAChainOfCauses() {
    var cause = new SizeMismatchException(1, 2);
    assertThat(IntegrityException.find(new RuntimeException(new UncheckedIOException(cause))))
        .containsSame(cause);

    var first = new IOException();
    first.initCause(new IOException(first));
    assertThat(IntegrityException.find(first)).isEmpty();
  }
}
