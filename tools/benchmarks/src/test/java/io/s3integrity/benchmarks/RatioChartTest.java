package io.s3integrity.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathExpressionException;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;

class RatioChartTest {
  private static final List<Headline> HEADLINES = Headline.all();

  @Test
  void drawsBarsToTheScaleOfTheAxis() throws Exception {
    String svg =
        RatioChart.draw(
            List.of(
                new RatioChart.Bar(HEADLINES.get(0), new Ratio(3, 4, 4.5)),
                new RatioChart.Bar(HEADLINES.get(1), new Ratio(0.4, 0.5, 0.6))),
            "<&>",
            3);
    int zero = number(svg, "//*[.='0×']/@x");
    int one = number(svg, "//*[.='1×']/@x") - zero;
    assertThat(number(svg, "//*[@class='faster']/@x")).isEqualTo(zero);
    assertThat(number(svg, "//*[@class='faster']/@width")).isEqualTo(4 * one);
    assertThat(number(svg, "//*[@class='slower']/@width")).isEqualTo(one / 2);
    assertThat(number(svg, "//*[@class='range']/@x1")).isEqualTo(zero + 3 * one);
    assertThat(number(svg, "//*[@class='even']/@x1")).isEqualTo(zero + one);
    assertThat(texts(svg, "//*[@class='ratio']")).containsExactly("4.00×", "0.50×");
    assertThat(texts(svg, "//*[@class='note']")).anyMatch(note -> note.contains("<&>"));
  }

  @Test
  void theManualsChartHasTheRatiosOfItsTables() throws Exception {
    List<String> page = Files.readAllLines(Path.of("../../docs/performance.md"));
    assertThat(
            texts(Files.readString(Path.of("../../docs/performance.svg")), "//*[@class='ratio']"))
        .containsExactlyElementsOf(
            HEADLINES.stream().map(headline -> ratioOnJdk17(page, headline.row()) + "×").toList());
  }

  private static String ratioOnJdk17(List<String> page, Row row) {
    int column = 0;
    for (String line : page) {
      List<String> cells = List.of(line.split(" *\\| *", -1));
      if (line.startsWith("| Work |")) {
        column = cells.indexOf("Ratio, JDK 17");
      } else if (line.startsWith("| " + row.title())) {
        return cells.get(column);
      }
    }
    throw new AssertionError("The manual lacks " + row.title());
  }

  private static int number(String svg, String path) throws XPathExpressionException {
    return Integer.parseInt(texts(svg, path).get(0));
  }

  private static List<String> texts(String svg, String path) throws XPathExpressionException {
    var source = new InputSource(new StringReader(svg));
    var nodes =
        (NodeList)
            XPathFactory.newInstance().newXPath().evaluate(path, source, XPathConstants.NODESET);
    return IntStream.range(0, nodes.getLength())
        .mapToObj(i -> nodes.item(i).getTextContent())
        .toList();
  }
}
