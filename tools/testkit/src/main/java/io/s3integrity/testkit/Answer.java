package io.s3integrity.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.http.HttpResponse;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A server's response. */
record Answer(HttpResponse<byte[]> http) {
  int status() {
    return http.statusCode();
  }

  Optional<String> header(String name) {
    return http.headers().firstValue(name);
  }

  Optional<String> etag() {
    return header("etag").map(text -> text.replace("\"", ""));
  }

  /** Returns the text of the first element of this name. The contract reads only plain tokens. */
  Optional<String> element(String name) {
    Matcher element =
        Pattern.compile("<" + name + "(?:\\s[^>]*)?>([^<]*)<")
            .matcher(new String(http.body(), UTF_8));
    return element.find()
        ? Optional.of(element.group(1).strip().replace("&amp;", "&"))
        : Optional.empty();
  }

  Answer requireSuccess(String what) {
    if (status() / 100 != 2) {
      throw new AssertionError(what + " got " + this);
    }
    return this;
  }

  @Override
  public String toString() {
    return status()
        + element("Code").map(code -> " " + code.replaceAll("[^\\w.-]", "?")).orElse("");
  }
}
