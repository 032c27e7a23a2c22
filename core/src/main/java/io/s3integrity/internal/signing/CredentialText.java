package io.s3integrity.internal.signing;

import io.s3integrity.internal.Numbers;
import java.util.Optional;

/**
 * The parts of {@code KEY/DAY/REGION/SERVICE/aws4_request}.
 *
 * @param scope all that follows the access key
 * @param region absent in SigV4a
 */
public record CredentialText(
    String accessKeyId, String scope, String day, Optional<String> region, String service) {
  private static final String END = "/aws4_request";
  private static final int DAY_LENGTH = 8;

  /** Reads from the end, since some servers allow a slash in an access key. */
  public static Optional<CredentialText> parse(String text) {
    if (!text.endsWith(END)) {
      return Optional.empty();
    }
    int end = text.length() - END.length();
    int beforeService = text.lastIndexOf('/', end - 1);
    int beforeRegion = text.lastIndexOf('/', beforeService - 1);
    boolean hasRegion = followsKeyAndDay(text, beforeRegion);
    if (!hasRegion && !followsKeyAndDay(text, beforeService)) {
      return Optional.empty();
    }
    int day = (hasRegion ? beforeRegion : beforeService) - DAY_LENGTH;
    return Optional.of(
        new CredentialText(
            text.substring(0, day - 1),
            text.substring(day),
            text.substring(day, day + DAY_LENGTH),
            hasRegion
                ? Optional.of(text.substring(beforeRegion + 1, beforeService))
                : Optional.empty(),
            text.substring(beforeService + 1, end)));
  }

  private static boolean followsKeyAndDay(String text, int slash) {
    int day = slash - DAY_LENGTH;
    return day > 1 && text.charAt(day - 1) == '/' && Numbers.isDigits(text, day, slash);
  }
}
