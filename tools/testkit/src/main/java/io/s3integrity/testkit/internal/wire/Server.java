package io.s3integrity.testkit.internal.wire;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import javax.net.ssl.SSLSocketFactory;

/** The address of a server, the host that requests name, and credentials. Immutable. */
public final class Server {
  final String host;
  final String accessKeyId;
  final String secret;
  public final Optional<String> sessionToken;
  final String region;
  private final URI origin;
  private final Optional<SSLSocketFactory> privateTrust;

  private Server(
      URI origin,
      String host,
      String accessKeyId,
      String secret,
      Optional<String> sessionToken,
      String region,
      Optional<SSLSocketFactory> privateTrust) {
    this.origin = origin;
    this.host = host;
    this.accessKeyId = requireOneLine(accessKeyId, "An access key");
    this.secret = requireNonNull(secret);
    this.sessionToken = sessionToken.map(token -> requireOneLine(token, "A session token"));
    this.region = requireOneLine(region, "A region");
    this.privateTrust = privateTrust;
  }

  public static Server of(URI uri, String accessKeyId, String secret) {
    if (uri.getHost() == null
        || uri.getPort() > 65535
        || !uri.toString().matches("(?i)https?://[^/?#@]+/?")) {
      throw new IllegalArgumentException(
          "An endpoint is a scheme, a host and any port, such as http://127.0.0.1:9000");
    }
    String scheme = uri.getScheme().toLowerCase(Locale.ROOT);
    // The Host header is signed, and clients leave a default port out of it.
    boolean defaultPort = uri.getPort() < 0 || uri.getPort() == defaultPort(scheme);
    String host = uri.getHost() + (defaultPort ? "" : ":" + uri.getPort());
    return new Server(
        URI.create(scheme + "://" + host),
        host,
        accessKeyId,
        secret,
        Optional.empty(),
        "us-east-1",
        Optional.empty());
  }

  public Server withRegion(String region) {
    return new Server(origin, host, accessKeyId, secret, sessionToken, region, privateTrust);
  }

  public Server withSessionToken(String token) {
    return new Server(origin, host, accessKeyId, secret, Optional.of(token), region, privateTrust);
  }

  public Server withCaBundle(Path file) throws IOException {
    Optional<SSLSocketFactory> trust = Optional.of(Tls.trusting(file));
    return new Server(origin, host, accessKeyId, secret, sessionToken, region, trust);
  }

  /** Returns the address, without the credentials. */
  @Override
  public String toString() {
    return origin.toString();
  }

  /** Names another host in requests. It keeps the port, and the address that is connected to. */
  Server withHost(String name) {
    String other = name + (origin.getPort() < 0 ? "" : ":" + origin.getPort());
    return new Server(origin, other, accessKeyId, secret, sessionToken, region, privateTrust);
  }

  public Server withWrongSecret() {
    return new Server(
        origin, host, accessKeyId, "not " + secret, sessionToken, region, privateTrust);
  }

  public boolean isSecure() {
    return origin.getScheme().equals("https");
  }

  /** Returns the host without a port, and without the brackets of an IPv6 address. */
  public String hostName() {
    return origin.getHost().replaceAll("[\\[\\]]", "");
  }

  public int port() {
    return origin.getPort() < 0 ? defaultPort(origin.getScheme()) : origin.getPort();
  }

  /** Connects the socket, and returns it or the TLS on top of it. */
  Socket connect(Socket socket, Duration timeout) throws IOException {
    socket.setTcpNoDelay(true);
    socket.connect(new InetSocketAddress(hostName(), port()), (int) timeout.toMillis());
    return isSecure() ? Tls.handshake(socket, hostName(), privateTrust) : socket;
  }

  private static int defaultPort(String scheme) {
    return scheme.equals("http") ? 80 : 443;
  }

  private static String requireOneLine(String text, String what) {
    if (text.chars().anyMatch(Character::isISOControl)) {
      throw new IllegalArgumentException(what + " cannot hold a control character");
    }
    return text;
  }
}
