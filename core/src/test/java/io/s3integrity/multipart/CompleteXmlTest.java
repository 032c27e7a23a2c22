package io.s3integrity.multipart;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.s3integrity.error.MultipartException;
import io.s3integrity.http.Headers;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.CostlyXml;
import java.io.IOException;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class CompleteXmlTest {
  private static final String PART = "<Part><ETag>e</ETag><PartNumber>7</PartNumber></Part>";
  private static final String GOOD =
      "<CompleteMultipartUpload>" + PART + "</CompleteMultipartUpload>";

  private static CompleteRequest parse(String xml) throws IOException {
    return CompleteRequest.parse("u", Headers.none(), Bytes.stream(xml.getBytes(UTF_8)));
  }

  static Stream<String> acceptsOrdinaryVariations() {
    return Stream.of(
        "\uFEFF<?xml version=\"1.0\" encoding=\"utf-8\"?>\r\n" + GOOD + "\n",
        "\n<?xml version=\"1.0\"?>" + GOOD,
        GOOD.replace("><", ">\n  <!-- note -->\n<").replace("7", " 7 "),
        GOOD.replace("<ETag>e", "<Size>5</Size><ETag><![CDATA[\"e\"]]>"),
        GOOD.replaceAll("<(/?)", "<$1s3:")
            .replaceFirst(">", " xmlns:s3=\"http://s3.amazonaws.com/doc/2006-03-01/\">"));
  }

  @ParameterizedTest
  @MethodSource
  void acceptsOrdinaryVariations(String xml) throws IOException {
    assertThat(parse(xml).parts).containsExactly(new ListedPart(7, "e", Optional.empty()));
  }

  static Stream<String> refusesAsMalformed() {
    return Stream.of(
        " ",
        "text",
        GOOD + "<more/>",
        GOOD.substring(0, 60),
        GOOD.replace(PART, ""),
        GOOD.replace("CompleteMultipartUpload", "Delete"),
        GOOD.replace("Part>", "Piece>"),
        GOOD.replace("<ETag>e</ETag>", ""),
        GOOD.replace("<PartNumber>7</PartNumber>", ""),
        GOOD.replace("7", "seven"),
        GOOD.replace("7", "99999999999"),
        GOOD.replace("</Part>", "<ETag>f</ETag></Part>"),
        GOOD.replace("</Part>", "<PartNumber>8</PartNumber></Part>"),
        GOOD.replace(">e<", "><a>e</a><"),
        GOOD.replace(">e<", ">&e;<"),
        "<!DOCTYPE x [<!ENTITY e \"text\">]>" + GOOD.replace(">e<", ">&e;<"),
        "<!DOCTYPE x [\u0001]>" + GOOD);
  }

  @ParameterizedTest
  @MethodSource
  void refusesAsMalformed(String xml) {
    assertThatThrownBy(() -> parse(xml))
        .isInstanceOf(MultipartException.class)
        .hasMessageStartingWith("MalformedXML");
  }

  @Test
  void theMostPartsWithTheLongestChecksumFit() throws IOException {
    String part =
        """
          <Part xmlns="http://s3.amazonaws.com/doc/2006-03-01/">
            <ETag>&quot;5d41402abc4b2a76b9719d911017c592&quot;</ETag>
            <ChecksumSHA512>%s==</ChecksumSHA512>
            <PartNumber>%d</PartNumber>
          </Part>
        """;
    String parts =
        IntStream.rangeClosed(1, 10_000)
            .mapToObj(i -> part.formatted("A".repeat(86), i))
            .collect(joining());
    assertThat(parse(GOOD.replace(PART, parts)).partNumbers()).hasSize(10_000);
  }

  @ParameterizedTest
  @EnumSource
  void whatWouldCostTooMuchIsRefused(CostlyXml xml) {
    assertThatThrownBy(
            () -> CompleteRequest.parse("u", Headers.none(), Bytes.stream(xml.complete())))
        .isInstanceOf(MultipartException.class)
        .hasMessageStartingWith("MalformedXML");
  }

  @Test
  void otherFaultsHaveTheirOwnErrors() throws IOException {
    String checksum = "<ChecksumCRC32>AAAAAA==</ChecksumCRC32>";
    String longest = GOOD + " ".repeat((8 << 20) - GOOD.length());

    assertThatThrownBy(() -> parse(""))
        .hasMessage("InvalidRequest: You must specify at least one part");
    assertThatThrownBy(() -> parse(GOOD.replace("</Part>", checksum + checksum + "</Part>")))
        .hasMessageStartingWith("InvalidArgument");
    assertThat(parse(longest).partNumbers()).containsExactly(7);
    assertThatThrownBy(() -> parse(longest + " "))
        .hasMessageStartingWith("MaxMessageLengthExceeded");
  }
}
