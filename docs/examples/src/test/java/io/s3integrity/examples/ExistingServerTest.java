package io.s3integrity.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpServerCodec;
import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.Headers;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.netty.IntegrityHandler;
import io.s3integrity.servlet.IntegrityFilter;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Recording;
import io.s3integrity.verify.Expectations;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.EnumSet;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExistingServerTest {
  private static final Recording UPLOAD = Recording.named("java2-sync-signed-trailer-crc32");
  private static final byte[] DAMAGED = UPLOAD.damagedBodies().get("payload");
  private static final byte[] HEALTH_CHECK = Bytes.wire("GET /healthz HTTP/1.1¦Host: h¦¦");

  private final Map<String, String> secrets = Map.of("test", Recording.SECRET);
  private final KeyLookup keys = KeyLookup.of("test", Recording.SECRET);
  private final UploadPolicy policy =
      UploadPolicy.compatible().withSigningKey(SigningKey.fromSecret(Recording.SECRET));
  @TempDir Path base;
  @TempDir Path directory;

  class Storage extends HttpServlet {
    @Override
    protected void doPut(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      store(request.getInputStream(), directory.resolve("object"));
    }

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) {}
  }

  @Test
  void withoutArguments() throws Exception {
    try (var tomcat =
        new LoopbackTomcat(
            base,
            new Storage(),
            context -> {
              var filter = context.addFilter("s3", new IntegrityFilter());
              filter.addMappingForUrlPatterns(EnumSet.allOf(DispatcherType.class), false, "/*");
              filter.setAsyncSupported(true);
            })) {
      assertThat(tomcat.send(UPLOAD.bytes()).outcome()).isEqualTo("200");
      assertThat(tomcat.send(UPLOAD.withBody(DAMAGED)).outcome()).isEqualTo("400 BadDigest");
    }
    assertOnlyTheGoodBodyIsStored();
  }

  @Test
  void withSeveralKeys() throws Exception {
    UploadPolicy policy =
        UploadPolicy.compatible()
            .withSigningKeys(
                id -> Optional.ofNullable(secrets.get(id)).map(SigningKey::fromSecret));
    IntegrityFilter filter = IntegrityFilter.builder(policy).asSent().build();
    try (var tomcat = behind(filter)) {
      assertThat(tomcat.send(UPLOAD.bytes()).outcome()).isEqualTo("200");
      assertThat(tomcat.send(UPLOAD.withBody(DAMAGED)).outcome())
          .isEqualTo("403 SignatureDoesNotMatch");
    }
    assertOnlyTheGoodBodyIsStored();
  }

  @Test
  void inNetty() {
    var received = new ByteArrayOutputStream();
    var yourHandler =
        new SimpleChannelInboundHandler<HttpContent>() {
          @Override
          protected void channelRead0(ChannelHandlerContext ctx, HttpContent content) {
            received.writeBytes(ByteBufUtil.getBytes(content.content()));
          }
        };
    var channel = new EmbeddedChannel();
    ChannelPipeline pipeline = channel.pipeline();
    var codec = new HttpServerCodec();
    pipeline.addLast(codec, IntegrityHandler.builder(policy).asSent().build(), yourHandler);
    channel.writeInbound(Unpooled.wrappedBuffer(UPLOAD.bytes()));
    channel.finishAndReleaseAll();
    assertThat(received.toByteArray()).isEqualTo(UPLOAD.body());
  }

  @Test
  void inAnyOtherServer() throws IOException {
    UploadPolicy policy =
        UploadPolicy.compatible().withoutSignatureChecks().withSizeBounds(0, Long.MAX_VALUE);
    take(UPLOAD, UPLOAD.body(), policy);
    assertThatThrownBy(() -> take(UPLOAD, DAMAGED, policy)).isInstanceOf(IntegrityException.class);
    assertOnlyTheGoodBodyIsStored();
  }

  @Test
  void withoutOurOwnDigestsWhatIsDeclaredIsStillChecked() throws IOException {
    UploadPolicy sparing =
        policy
            .withExpectations(Expectations.builder().withoutMd5().build())
            .withoutDefaultChecksum();
    for (Recording recording : Recording.all()) {
      take(recording, recording.body(), sparing);
      for (byte[] damaged : recording.damagedBodies().values()) {
        assertThatThrownBy(() -> take(recording, damaged, sparing))
            .isInstanceOf(IntegrityException.class);
      }
    }
  }

  @Test
  void decodingWithAHealthCheck() throws Exception {
    IntegrityFilter filter =
        IntegrityFilter.builder(UploadPolicy.compatible())
            .authenticate(RequestAuthenticator.create(), keys)
            .skipAuthentication(request -> request.getRequestURI().equals("/healthz"))
            .build();
    try (var tomcat = behind(filter)) {
      assertThat(tomcat.send(HEALTH_CHECK).outcome()).isEqualTo("200");
      assertThat(tomcat.send(Bytes.wire("GET /b/k HTTP/1.1¦Host: h¦¦")).outcome())
          .isEqualTo("403 AccessDenied");
    }
  }

  private void take(Recording recording, byte[] sent, UploadPolicy policy) throws IOException {
    String method = recording.method();
    String target = recording.target();
    Headers headers = Headers.of(recording.headers());
    InputStream rawBody = Bytes.stream(sent);
    var upload = UploadRequest.parseAsSent(method, target, headers, policy);
    InputStream body = upload.isPresent() ? upload.get().asSent(rawBody) : rawBody;
    store(body, directory.resolve("object"));
  }

  private void store(InputStream body, Path object) throws IOException {
    Path staged = Files.createTempFile(directory, "upload", null);
    try {
      Files.copy(body, staged, StandardCopyOption.REPLACE_EXISTING); // throws if it is damaged
      Files.move(staged, object, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(staged);
    }
  }

  private LoopbackTomcat behind(Filter filter) throws Exception {
    return new LoopbackTomcat(
        base,
        new Storage(),
        context -> context.addFilter("s3", filter).addMappingForUrlPatterns(null, false, "/*"));
  }

  private void assertOnlyTheGoodBodyIsStored() {
    assertThat(directory.toFile().list()).containsExactly("object");
    assertThat(directory.resolve("object")).hasBinaryContent(UPLOAD.body());
  }
}
