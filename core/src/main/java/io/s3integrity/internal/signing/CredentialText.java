package io.s3integrity.internal.signing;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The parts of {@code KEY/DAY/REGION/SERVICE/aws4_request}.
 *
 * @param scope all that follows the access key
 * @param region absent in SigV4a
 */
public record CredentialText(
    String accessKeyId, String scope, String day, Optional<String> region, String service) {
  private static final Pattern FORM =
      Pattern.compile("(.+?)/((\\d{8})/(?:([^/]*+)/)?([^/]*+)/aws4_request)");

  public static Optional<CredentialText> parse(String text) {
    Matcher parts = FORM.matcher(text);
    if (!parts.matches()) {
      return Optional.empty();
    }
    return Optional.of(
        new CredentialText(
            parts.group(1),
            parts.group(2),
            parts.group(3),
            Optional.ofNullable(parts.group(4)),
            parts.group(5)));
  }
}
