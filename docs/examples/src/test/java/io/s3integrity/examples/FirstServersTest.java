package io.s3integrity.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.s3integrity.call.Address;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Client;
import io.s3integrity.testkit.DamagedUpload;
import io.s3integrity.testkit.Endpoint;
import io.s3integrity.testkit.ForgedUpload;
import io.s3integrity.testkit.S3Arbitraries;
import io.s3integrity.testkit.SignedRequest;
import io.s3integrity.testkit.Upload;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.lifecycle.AfterContainer;
import net.jqwik.api.lifecycle.BeforeContainer;
import net.jqwik.api.lifecycle.BeforeProperty;
import org.apache.commons.codec.digest.DigestUtils;

/** Runs the servers that the getting-started, Netty and servlet pages begin with. */
class FirstServersTest {
  private static final String TARGET = "/bucket/a%20b%2Bc%5Cd";

  private record Server(String name, int port, Map<Address, ?> objects, AutoCloseable stop) {
    URI address() {
      return URI.create("http://127.0.0.1:" + port);
    }

    Client.Response send(BiFunction<Endpoint, String, SignedRequest> signer, String target)
        throws IOException {
      SignedRequest request = signer.apply(Endpoint.of(address(), "test", "testsecret"), target);
      try (var client = new Client(address())) {
        return client.write(request.toBytes()).read();
      }
    }

    List<String> storedMd5s() throws Exception {
      List<String> md5s = new ArrayList<>();
      for (Address stored : objects.keySet()) {
        String key = URLEncoder.encode(stored.key(), UTF_8).replace("+", "%20").replace("%2F", "/");
        String line = "GET /" + stored.bucket() + "/" + key;
        md5s.add(DigestUtils.md5Hex(SignedCalls.send(address(), line, "").body()));
      }
      return md5s;
    }
  }

  private static final List<Server> SERVERS = new ArrayList<>();

  @BeforeContainer
  static void start() throws Exception {
    var jdk = new UploadServer();
    var http = jdk.start(0);
    AutoCloseable stopHttp =
        () -> {
          http.stop(0);
          ((ExecutorService) http.getExecutor()).shutdown();
        };
    SERVERS.add(new Server("JDK", http.getAddress().getPort(), jdk.objects, stopHttp));

    var netty = new NettyServer();
    var group = new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());
    int port = ((InetSocketAddress) netty.start(0, group).localAddress()).getPort();
    AutoCloseable stopNetty = () -> group.shutdownGracefully(0, 5, TimeUnit.SECONDS).sync();
    SERVERS.add(new Server("Netty", port, netty.objects, stopNetty));

    var servlet = new TomcatServer();
    var tomcat = servlet.start(0, Path.of("target/tomcat"));
    port = tomcat.getConnector().getLocalPort();
    SERVERS.add(new Server("Tomcat", port, servlet.objects, tomcat::stop));
  }

  @BeforeProperty
  void deleteObjects() {
    SERVERS.forEach(server -> server.objects().clear());
  }

  @AfterContainer
  static void stop() throws Exception {
    for (Server server : SERVERS) {
      server.stop().close();
    }
  }

  @Provide
  Arbitrary<Upload> valid() {
    return S3Arbitraries.uploads();
  }

  @Provide
  Arbitrary<DamagedUpload> damaged() {
    return S3Arbitraries.damagedUploads();
  }

  @Provide
  Arbitrary<ForgedUpload> forged() {
    return S3Arbitraries.forgedUploads();
  }

  @Property(seed = "1", tries = 30)
  void storesAnObjectButNoPartOrBucket(@ForAll("valid") Upload upload) throws Exception {
    String md5 = DigestUtils.md5Hex(upload.payload());
    assertRefused(upload::toRequest, TARGET + "?partNumber=1&uploadId=u", "501 NotImplemented");
    for (Server server : SERVERS) {
      assertThat(server.send(upload::toRequest, "/bucket").outcome())
          .as(server.name())
          .isIn("501 NotImplemented", "400 MalformedXML");
    }
    for (Server server : SERVERS) {
      assertThat(server.send(upload::toRequest, TARGET).headers())
          .as(server.name())
          .containsEntry("etag", '"' + md5 + '"');
      assertThat(server.storedMd5s()).as(server.name()).containsExactly(md5);
    }
  }

  @Property(seed = "1", tries = 40)
  void refusesDamage(@ForAll("damaged") DamagedUpload upload) throws Exception {
    assertRefused(upload::toRequest, TARGET, upload.status() + " " + upload.code());
  }

  @Property(seed = "1", tries = 10)
  void refusesForgeries(@ForAll("forged") ForgedUpload upload) throws Exception {
    assertRefused(upload::toRequest, TARGET, upload.status() + " " + upload.code());
  }

  @Property(seed = "1", tries = 1)
  void takesNoTwoKeysForOne(@ForAll("valid") Upload upload) throws Exception {
    for (String target : List.of("/b/%FF", "/b/%FE")) {
      for (Server server : SERVERS) {
        assertThat(server.send(upload::toRequest, target).status())
            .as(server.name())
            .isEqualTo(400);
      }
    }
    for (Server server : SERVERS) {
      for (String target : List.of("/b/a", "/b//a", "/b/%61")) {
        server.send(upload::toRequest, target);
      }
      assertThat(server.storedMd5s()).as(server.name()).hasSize(2);
    }
  }

  @Example
  void letsAClientThatIsStillSendingReadARefusal() throws IOException {
    for (Server server : SERVERS) {
      assertThat(Client.call(server.address(), "PUT /b/k", Bytes.random(20 << 20, 1)).outcome())
          .as(server.name())
          .isEqualTo("403 AccessDenied");
      assertThat(Client.call(server.address(), "HEAD /b/k", new byte[0]).status()).isEqualTo(403);
    }
  }

  @Property(seed = "1", tries = 3)
  void aClientThatStopsSendingIsAtFault(@ForAll("valid") Upload upload) throws Exception {
    Server jdk = SERVERS.get(0);
    byte[] request =
        upload.toRequest(Endpoint.of(jdk.address(), "test", "testsecret"), TARGET).toBytes();
    Assume.that(upload.payload().length > 0);
    try (var client = new Client(jdk.address())) {
      client.write(Arrays.copyOf(request, request.length - 1)).socket.shutdownOutput();
      assertThat(client.read().outcome()).isEqualTo("400 IncompleteBody");
    }
    assertThat(jdk.objects()).isEmpty();
  }

  @Property(seed = "1", tries = 10)
  void nettyKeepsNoByteOfADamagedUploadInTheNextOnItsConnection(
      @ForAll("damaged") DamagedUpload damaged) throws Exception {
    Server netty = SERVERS.get(1);
    var endpoint = Endpoint.of(netty.address(), "test", "testsecret");
    try (var client = new Client(netty.address())) {
      client.write(damaged.toRequest(endpoint, TARGET).toBytes());
      Assume.that(!client.read().headers().containsKey("connection"));
      client.write(damaged.original().toRequest(endpoint, TARGET).toBytes());
      assertThat(client.read().status()).isEqualTo(200);
    }
    assertThat(netty.storedMd5s())
        .containsExactly(DigestUtils.md5Hex(damaged.original().payload()));
  }

  /** The AWS CLI cannot read a status line without a reason in place of 100 Continue. */
  @Example
  void answersExpectInAWayThatTheAwsCliReads() throws IOException {
    for (Server server : SERVERS) {
      try (var client = new Client(server.address())) {
        client.head("PUT /b/k", 5, "Expect: 100-continue");
        assertThat(new BufferedReader(new InputStreamReader(client.in, UTF_8)).readLine())
            .as(server.name())
            .matches("HTTP/1.1 (100.*|403 \\w+)");
      }
    }
  }

  private static void assertRefused(
      BiFunction<Endpoint, String, SignedRequest> signer, String target, String outcome)
      throws Exception {
    for (Server server : SERVERS) {
      List<String> before = server.storedMd5s();
      assertThat(server.send(signer, target).outcome()).as(server.name()).isEqualTo(outcome);
      assertThat(server.storedMd5s()).as(server.name()).isEqualTo(before);
    }
  }
}
