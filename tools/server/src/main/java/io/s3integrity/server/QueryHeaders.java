package io.s3integrity.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.handler.codec.http.HttpHeaders;
import io.s3integrity.error.RequestRefusedException;
import java.util.Locale;
import java.util.regex.Pattern;

/** Presigners move headers into the query. This puts those back that the server acts on. */
final class QueryHeaders {
  private static final String CONDITIONS =
      "(x-amz-copy-source-)?if-(match|none-match|modified-since|unmodified-since|range)|x-amz-if-.*";
  private static final Pattern CONDITION = Pattern.compile("(?i)" + CONDITIONS);

  /** Not {@code Expires}, which is a parameter of SigV2. */
  private static final Pattern MOVED =
      Pattern.compile(
          "(?i)"
              + CONDITIONS
              + "|cache-control|content-(disposition|encoding|language|type)"
              + "|x-amz-(meta-.*|metadata-directive|storage-class|copy-source-range)");

  private QueryHeaders() {}

  static boolean isHeader(String parameter) {
    return MOVED.matcher(parameter).matches();
  }

  /** The query's value counts, since it is the one that was signed. */
  static void restore(String parameter, String value, HttpHeaders headers)
      throws RequestRefusedException {
    String name = parameter.toLowerCase(Locale.ROOT);
    // Netty gives each byte of a header as one character.
    String line = new String(value.strip().getBytes(UTF_8), ISO_8859_1);
    boolean dropsCondition =
        CONDITION.matcher(name).matches() && !headers.getAll(name).stream().allMatch(line::equals);
    if (!name.matches("[\\w.-]+")
        || value.chars().anyMatch(Character::isISOControl)
        || dropsCondition) {
      throw Refusals.invalidArgument(name, value);
    }
    headers.set(name, line);
  }
}
