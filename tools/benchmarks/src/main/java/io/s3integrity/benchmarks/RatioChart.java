package io.s3integrity.benchmarks;

import java.util.List;
import java.util.Locale;

/** Draws ratios as horizontal bars, in an SVG that reads the same on a light and a dark page. */
final class RatioChart {
  record Bar(Headline headline, Ratio ratio) {}

  private static final int WIDTH = 820;
  private static final int AXIS_LEFT = 340;
  private static final int AXIS_LENGTH = 410;
  private static final int TOP = 92;
  private static final int ROW_HEIGHT = 42;

  private final List<Bar> bars;
  private final int axisEnd;
  private final int bottom;
  private final StringBuilder svg = new StringBuilder();

  private RatioChart(List<Bar> bars) {
    this.bars = bars;
    this.axisEnd =
        (int)
            Math.ceil(bars.stream().mapToDouble(bar -> bar.ratio().highest()).reduce(1, Math::max));
    this.bottom = TOP + bars.size() * ROW_HEIGHT;
  }

  static String draw(List<Bar> bars, String machine, int rounds) {
    return new RatioChart(bars).draw(machine, rounds);
  }

  private String draw(String machine, int rounds) {
    svg.append(
        String.format(
            Locale.ROOT,
            """
            <svg xmlns="http://www.w3.org/2000/svg" width="%1$d" height="%2$d" viewBox="0 0 %1$d %2$d" role="img">
            <title>Our speed as a multiple of each baseline's</title>
            <style>
            text { font: 13px Helvetica, Arial, sans-serif; fill: #1f2328 }
            .heading { font-size: 17px; font-weight: bold }
            .note, .against, .tick { font-size: 12px; fill: #59636e }
            .work, .against { text-anchor: end }
            .tick { text-anchor: middle }
            .ratio { font-weight: bold }
            .faster { fill: #4a90d9 }
            .slower { fill: #e0a050 }
            .grid { stroke: #e4e7eb }
            .even { stroke: #59636e; stroke-dasharray: 4 3 }
            .range { stroke: #1f2328; stroke-width: 1.5 }
            </style>
            <rect width="%1$d" height="%2$d" fill="#fff"/>
            """,
            WIDTH,
            bottom + 56));
    text("heading", 20, 30, "Our speed as a multiple of each baseline's");
    text("note", 20, 50, "Longer is faster. Payloads have 8 MiB. " + machine + ".");
    drawAxis();
    for (int i = 0; i < bars.size(); i++) {
      drawBar(bars.get(i), TOP + i * ROW_HEIGHT + ROW_HEIGHT / 2);
    }
    line("even", x(1), TOP - 6, x(1), bottom);
    text("tick", x(1), TOP - 12, "same speed");
    String legend =
        "A bar is the median of %d rounds. Its line runs from the lowest to the highest.";
    text("note", 20, bottom + 42, legend.formatted(rounds));
    return svg.append("</svg>\n").toString();
  }

  private void drawAxis() {
    int step = (axisEnd + 9) / 10;
    for (int tick = 0; tick <= axisEnd; tick += step) {
      line("grid", x(tick), TOP, x(tick), bottom);
      text("tick", x(tick), bottom + 16, tick + "×");
    }
  }

  private void drawBar(Bar bar, int middle) {
    Ratio ratio = bar.ratio();
    text("work", AXIS_LEFT - 12, middle - 3, bar.headline().work());
    text("against", AXIS_LEFT - 12, middle + 12, "against " + bar.headline().against());
    svg.append(
        String.format(
            Locale.ROOT,
            "<rect class=\"%s\" x=\"%d\" y=\"%d\" width=\"%d\" height=\"22\"/>\n",
            ratio.median() >= 1 ? "faster" : "slower",
            AXIS_LEFT,
            middle - 11,
            x(ratio.median()) - AXIS_LEFT));
    line("range", x(ratio.lowest()), middle, x(ratio.highest()), middle);
    // Beyond the dashed line, which would otherwise strike through the number.
    int label = x(Math.max(1, ratio.highest())) + 8;
    text("ratio", label, middle + 5, String.format(Locale.ROOT, "%.2f×", ratio.median()));
  }

  private int x(double ratio) {
    return AXIS_LEFT + (int) Math.round(ratio / axisEnd * AXIS_LENGTH);
  }

  private void text(String style, int x, int y, String text) {
    String escaped = text.replace("&", "&amp;").replace("<", "&lt;");
    svg.append(
        String.format(
            Locale.ROOT, "<text class=\"%s\" x=\"%d\" y=\"%d\">%s</text>\n", style, x, y, escaped));
  }

  private void line(String style, int x1, int y1, int x2, int y2) {
    svg.append(
        String.format(
            Locale.ROOT,
            "<line class=\"%s\" x1=\"%d\" y1=\"%d\" x2=\"%d\" y2=\"%d\"/>\n",
            style,
            x1,
            y1,
            x2,
            y2));
  }
}
