package io.s3integrity.cli.check;

import io.s3integrity.cli.check.bucket.ClientSettings;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of the AWS CLI that say where a bucket is, and who asks. */
final class BucketOptions {
  @Option(
      names = "--endpoint-url",
      paramLabel = "URL",
      description =
          "The server, such as http://127.0.0.1:9000. Default: AWS_ENDPOINT_URL, the profile's, or Amazon S3.")
  private @Nullable String endpoint;

  @Option(
      names = "--region",
      paramLabel = "R",
      description = "Default: AWS_REGION, AWS_DEFAULT_REGION, the profile's, or us-east-1.")
  private @Nullable String region;

  @Option(
      names = "--profile",
      paramLabel = "NAME",
      description = "The profile in ~/.aws to take credentials and settings from.")
  private @Nullable String profile;

  boolean areGiven() {
    return endpoint != null || region != null || profile != null;
  }

  ClientSettings settings(Map<String, String> environment) {
    return new ClientSettings(
        Optional.ofNullable(endpoint).map(BucketOptions::url),
        Optional.ofNullable(region).map(String::strip),
        Optional.ofNullable(profile).map(String::strip),
        environment);
  }

  /** The message leaves the text out, since a password may be in it. */
  private static URI url(String text) {
    String problem = "--endpoint-url must be like http://127.0.0.1:9000 or https://s3.example.com";
    try {
      var url = new URI(text.strip());
      if (url.getHost() == null
          || url.getUserInfo() != null
          || !String.valueOf(url.getScheme()).matches("(?i)https?")) {
        throw new IllegalArgumentException(problem);
      }
      return url;
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException(problem, e);
    }
  }
}
