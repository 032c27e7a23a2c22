package io.s3integrity.cli.contract;

import io.s3integrity.testkit.Endpoint;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Stack;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.IParameterPreprocessor;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A server and its credentials. All but the address can come from AWS's environment variables. */
final class EndpointOptions {
  @Parameters(paramLabel = "URL", description = "The server, such as http://127.0.0.1:9000.")
  private String url = "";

  @Option(names = "--access-key", paramLabel = "K", description = "Default: AWS_ACCESS_KEY_ID.")
  private @Nullable String accessKey;

  @Option(names = "--secret-key", paramLabel = "S", description = "Default: AWS_SECRET_ACCESS_KEY.")
  private @Nullable String secret;

  @Option(
      names = "--region",
      paramLabel = "R",
      description = "Default: AWS_REGION, AWS_DEFAULT_REGION, or us-east-1.")
  private @Nullable String region;

  @Option(
      names = "--ca-bundle",
      paramLabel = "FILE",
      description = "The PEM certificates to trust for https. Default: AWS_CA_BUNDLE, or Java's.")
  private @Nullable String caBundle;

  @Option(
      names = "--virtual-host",
      arity = "0..1",
      paramLabel = "DOMAIN",
      preprocessor = OptionalDomain.class,
      description =
          "Name the bucket in the Host header, as BUCKET.DOMAIN, and still connect to the URL. Default: the URL's host, or localhost for a loopback address.")
  private @Nullable String virtualHost;

  /** Keeps the option from taking the URL after it for its domain. */
  static final class OptionalDomain implements IParameterPreprocessor {
    @Override
    @SuppressWarnings("JdkObsolete") // picocli chose the Stack.
    public boolean preprocess(
        Stack<String> arguments, CommandSpec command, ArgSpec option, Map<String, Object> info) {
      if (" ".equals(info.get("separator"))
          && !arguments.isEmpty()
          && arguments.peek().contains("://")) {
        arguments.push("");
      }
      return false;
    }
  }

  Optional<String> virtualHostDomain() {
    return virtualHost == null
        ? Optional.empty()
        : first(virtualHost).or(() -> Optional.of(domainOfUrl()));
  }

  Endpoint endpoint(Map<String, String> environment) throws IOException {
    Optional<String> keyOfEnvironment = first(environment.get("AWS_ACCESS_KEY_ID"));
    String key =
        first(accessKey)
            .or(() -> keyOfEnvironment)
            .orElseThrow(() -> missing("--access-key, or set AWS_ACCESS_KEY_ID"));
    Endpoint endpoint =
        Endpoint.of(
            address(),
            key,
            first(secret, environment.get("AWS_SECRET_ACCESS_KEY"))
                .orElseThrow(() -> missing("--secret-key, or set AWS_SECRET_ACCESS_KEY")));
    endpoint =
        first(region, environment.get("AWS_REGION"), environment.get("AWS_DEFAULT_REGION"))
            .map(endpoint::withRegion)
            .orElse(endpoint);
    // The token belongs to the environment's key, and must not go to a server that has another.
    endpoint =
        first(environment.get("AWS_SESSION_TOKEN"))
            .filter(token -> keyOfEnvironment.equals(Optional.of(key)))
            .map(endpoint::withSessionToken)
            .orElse(endpoint);
    Optional<String> bundle = first(caBundle, environment.get("AWS_CA_BUNDLE"));
    return bundle.isPresent() && "https".equalsIgnoreCase(address().getScheme())
        ? endpoint.withCaBundle(Path.of(bundle.get()))
        : endpoint;
  }

  boolean hasSecretAsArgument() {
    return secret != null;
  }

  List<String> argumentsButTheSecret() {
    List<String> words = new ArrayList<>(List.of(url.strip()));
    first(accessKey).ifPresent(value -> words.addAll(List.of("--access-key", value)));
    first(region).ifPresent(value -> words.addAll(List.of("--region", value)));
    first(caBundle).ifPresent(value -> words.addAll(List.of("--ca-bundle", value)));
    virtualHostDomain().ifPresent(domain -> words.add("--virtual-host=" + domain));
    return words;
  }

  private String domainOfUrl() {
    String host = String.valueOf(address().getHost());
    if (host.matches("127(\\.\\d+){3}|\\[::1]")) {
      return "localhost";
    }
    if (host.matches("[\\d.]+|\\[.*")) {
      throw new IllegalArgumentException(
          "An IP address is no domain, so name the server's, as in --virtual-host=s3.example.com");
    }
    return host;
  }

  private URI address() {
    try {
      return new URI(url.strip());
    } catch (URISyntaxException e) {
      // Its message has the whole text, with any password in it.
      throw new IllegalArgumentException(
          "The URL must be like http://127.0.0.1:9000: " + e.getReason(), e);
    }
  }

  /** A variable that is set to nothing counts as unset, and a file of them may have had CRLF. */
  private static Optional<String> first(@Nullable String... values) {
    return Stream.of(values)
        .flatMap(Stream::ofNullable)
        .map(String::strip)
        .filter(value -> !value.isEmpty())
        .findFirst();
  }

  private static IllegalArgumentException missing(String what) {
    return new IllegalArgumentException("contract needs credentials: give " + what);
  }
}
