package io.s3integrity.testkit;

import static java.util.Objects.requireNonNull;

import java.net.URI;
import java.util.Locale;

/** A server that takes path-style requests, and credentials for it. Immutable. */
public final class Endpoint {
  final String origin;
  final String host;
  final String accessKeyId;
  final String secret;
  final String region;

  private Endpoint(String origin, String accessKeyId, String secret, String region) {
    this.origin = origin;
    this.host = origin.substring(origin.indexOf("//") + 2);
    this.accessKeyId = requireNonNull(accessKeyId);
    this.secret = requireNonNull(secret);
    this.region = requireNonNull(region);
  }

  /**
   * Names a server in the region {@code us-east-1}.
   *
   * @throws IllegalArgumentException unless the URI is an http or https one with no path
   */
  public static Endpoint of(URI uri, String accessKeyId, String secret) {
    if (uri.getHost() == null || !uri.toString().matches("(?i)https?://[^/?#@]+/?")) {
      throw new IllegalArgumentException(
          "An endpoint is a scheme, a host and any port, such as http://127.0.0.1:9000");
    }
    String scheme = uri.getScheme().toLowerCase(Locale.ROOT);
    // The Host header is signed, and the JDK's client leaves a default port out of it.
    boolean defaultPort = uri.getPort() < 0 || uri.getPort() == (scheme.equals("http") ? 80 : 443);
    return new Endpoint(
        scheme + "://" + uri.getHost() + (defaultPort ? "" : ":" + uri.getPort()),
        accessKeyId,
        secret,
        "us-east-1");
  }

  /** Signs for another region. */
  public Endpoint withRegion(String region) {
    return new Endpoint(origin, accessKeyId, secret, region);
  }

  /** Returns the address, without the credentials. */
  @Override
  public String toString() {
    return origin;
  }
}
