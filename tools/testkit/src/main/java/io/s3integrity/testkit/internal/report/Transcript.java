package io.s3integrity.testkit.internal.report;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.s3integrity.testkit.internal.wire.Client;
import io.s3integrity.testkit.internal.wire.Request;
import io.s3integrity.testkit.internal.wire.ServerResponse;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Shows each request and its answer, line by line, with any session token hidden. */
public record Transcript(Consumer<String> lines) implements Client.Observer {
  private static final int MAX_SHOWN_BODY = 600;
  private static final int MAX_SHOWN_RESULT = 2000;
  private static final Pattern CONTROL = Pattern.compile("\\p{Cc}");

  @Override
  public void sending(Request request) {
    new String(request.head(), ISO_8859_1)
        .strip()
        .lines()
        .forEach(line -> lines.accept("> " + withoutControls(withoutToken(line))));
    byte[] body = request.body();
    if (body.length > 0) {
      lines.accept(
          "> "
              + (body.length > MAX_SHOWN_BODY
                  ? "(" + body.length + " bytes)"
                  : Request.escape(body)));
    }
  }

  @Override
  public void received(ServerResponse answer) {
    lines.accept("< " + answer);
    answer.headers.forEach(
        (name, value) -> lines.accept("< " + ServerResponse.printable(name + ": " + value)));
    boolean isResult = answer.isSuccess() && answer.body.length > 0 && answer.body[0] == '<';
    if (isResult && answer.body.length <= MAX_SHOWN_RESULT) {
      lines.accept("< " + Request.escape(answer.body));
    }
    lines.accept("");
  }

  @Override
  public void remark(String text) {
    lines.accept("* " + text);
  }

  /** A condition holds what the server has sent. */
  private static String withoutControls(String line) {
    return CONTROL
        .matcher(line)
        .replaceAll(
            found -> Matcher.quoteReplacement(Request.escape(found.group().getBytes(ISO_8859_1))));
  }

  private static String withoutToken(String line) {
    return line.replaceAll("(?i)(x-amz-security-token(: |=))[^&]*", "$1(hidden)");
  }
}
