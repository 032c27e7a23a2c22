package io.s3integrity.testkit;

import io.s3integrity.testkit.internal.wire.Server;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;

/** A server that takes path-style requests, and credentials for it. Immutable. */
public final class Endpoint {
  final Server server;

  private Endpoint(Server server) {
    this.server = server;
  }

  /**
   * Names a server in the region {@code us-east-1}.
   *
   * @throws IllegalArgumentException unless the URI is an http or https one with no path
   */
  public static Endpoint of(URI uri, String accessKeyId, String secret) {
    return new Endpoint(Server.of(uri, accessKeyId, secret));
  }

  /** Signs for another region. */
  public Endpoint withRegion(String region) {
    return new Endpoint(server.withRegion(region));
  }

  /** Sends the token of temporary credentials with each request. */
  public Endpoint withSessionToken(String token) {
    return new Endpoint(server.withSessionToken(token));
  }

  /**
   * Trusts the certificates in a PEM file in place of the JVM's, for a server with a private CA.
   *
   * @throws IOException if the file cannot be read, or holds no certificate
   */
  public Endpoint withCaBundle(Path file) throws IOException {
    return new Endpoint(server.withCaBundle(file));
  }

  /** Returns the address, without the credentials. */
  @Override
  public String toString() {
    return server.toString();
  }
}
