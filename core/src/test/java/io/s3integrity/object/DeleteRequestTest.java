package io.s3integrity.object;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.testing.Bytes;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DeleteRequestTest {
  private static final String OBJECT = "<Object><Key>k</Key></Object>";

  private static DeleteRequest parse(String elements) throws IOException {
    return parse(("<Delete>" + elements + "</Delete>").getBytes(UTF_8));
  }

  private static DeleteRequest parse(byte[] xml) throws IOException {
    return DeleteRequest.parse(VerifyingInputStream.of(Bytes.stream(xml), Expectations.none()));
  }

  @Test
  void keysAreTakenExactly() throws IOException {
    DeleteRequest request =
        parse(
            "<Object><Key> a&amp;€ </Key><VersionId> 1 </VersionId><Size>5</Size></Object>"
                + OBJECT
                + "<Quiet> true </Quiet>");
    assertThat(request.quiet()).isTrue();
    assertThat(request.objects())
        .containsExactly(
            new DeleteRequest.Target(" a&€ ", Optional.of("1"), Map.of("Size", "5")),
            new DeleteRequest.Target("k", Optional.empty(), Map.of()));
  }

  @Test
  void theMostAndLongestKeysFit() throws IOException {
    String key = "&amp;".repeat(200) + "k".repeat(824);
    assertThat(parse(OBJECT.replace(">k<", ">" + key + "<").repeat(1000)).objects())
        .hasSize(1000)
        .allMatch(each -> each.key().length() == 1024);
  }

  static Stream<String> refusesAsMalformed() {
    return Stream.of(
        "",
        OBJECT.repeat(1001),
        "<Object/>",
        "<Object><Key>a</Key><Key>b</Key></Object>",
        "<Object><Key>a</Key><Other/></Object>",
        OBJECT + "<Other/>",
        OBJECT + "</Delete><Delete>");
  }

  @ParameterizedTest
  @MethodSource
  void refusesAsMalformed(String elements) {
    assertThatThrownBy(() -> parse(elements))
        .isInstanceOf(RequestRefusedException.class)
        .hasMessageStartingWith("MalformedXML");
  }

  @Test
  void aKeyThatIsNoUtf8IsNotTakenForAnother() {
    byte[] xml = Bytes.wire("<Delete><Object><Key>\u00ff</Key></Object></Delete>");
    assertThatThrownBy(() -> parse(xml)).hasMessageStartingWith("MalformedXML");
  }
}
