package io.s3integrity.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpServerCodec;
import io.s3integrity.auth.Credential;
import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.PendingSignature;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.auth.VerifiedSignature;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.error.S3Error;
import io.s3integrity.http.Headers;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.netty.IntegrityHandler;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Recording;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class AuthenticationTest {
  private static final Recording UPLOAD = Recording.named("java2-sync-signed-trailer-crc32");

  interface Database {
    CompletableFuture<Optional<SigningKey>> findKey(String accessKeyId);
  }

  private final RequestAuthenticator authenticator = forRecordings();
  private final UploadPolicy policy = UploadPolicy.compatible();
  private final List<String> signers = new ArrayList<>();
  private final EmbeddedChannel channel = new EmbeddedChannel();
  private final ChannelPipeline pipeline = channel.pipeline();
  private final SimpleChannelInboundHandler<HttpRequest> storage =
      new SimpleChannelInboundHandler<>() {
        @Override
        protected void channelRead0(ChannelHandlerContext ctx, HttpRequest request) {
          signers.add(IntegrityHandler.signer(request).orElseThrow().accessKeyId());
        }
      };

  private static RequestAuthenticator forRecordings() {
    var authenticator = RequestAuthenticator.create().withRegions("us-east-1");
    return authenticator.withoutClockChecks();
  }

  @AfterEach
  void close() {
    channel.finishAndReleaseAll();
  }

  @Test
  void withStreams() throws IOException {
    assertThat(etagOfUpload(Map.of("test", Recording.SECRET))).isEqualTo(UPLOAD.md5Hex());
    assertThatThrownBy(() -> etagOfUpload(Map.of())).hasMessageStartingWith("InvalidAccessKeyId");
    assertThat(signers).containsExactly("test PUT " + UPLOAD.target());
  }

  private String etagOfUpload(Map<String, String> secrets) throws IOException {
    String method = UPLOAD.method();
    String target = UPLOAD.target();
    Headers headers = Headers.of(UPLOAD.headers());
    KeyLookup keys =
        credential ->
            Optional.ofNullable(secrets.get(credential.accessKeyId())).map(SigningKey::fromSecret);
    var signature = authenticator.verify(method, target, headers, keys).orElseThrow();
    authorize(signature.credential().accessKeyId(), method, target); // your own rules
    var upload = UploadRequest.parse(method, target, headers, policy.withSeed(signature.seed()));
    try (var body = upload.open(Bytes.stream(UPLOAD.body()))) {
      body.readAllBytes();
      return body.result().etag().toString();
    }
  }

  private void authorize(String accessKeyId, String method, String target) {
    signers.add(accessKeyId + " " + method + " " + target);
  }

  @Test
  void withNetty() {
    KeyLookup keys = KeyLookup.of("test", Recording.SECRET);
    var codec = new HttpServerCodec(IntegrityHandler.decoderConfig());
    var integrity = IntegrityHandler.builder(policy).authenticate(authenticator, keys);
    pipeline.addLast(codec, integrity.build(), storage);
    channel.writeInbound(Unpooled.wrappedBuffer(UPLOAD.bytes()));
    assertThat(signers).containsExactly("test");
  }

  @Test
  void withALookupThatWaits() {
    var key = new CompletableFuture<Optional<SigningKey>>();
    Database database = accessKeyId -> key;
    var integrity = IntegrityHandler.builder(policy);
    integrity.authenticateAsync(
        authenticator,
        credential -> database.findKey(credential.accessKeyId()).orTimeout(5, TimeUnit.SECONDS));
    pipeline.addLast(new HttpServerCodec(), integrity.build(), storage);
    channel.writeInbound(Unpooled.wrappedBuffer(UPLOAD.bytes()));
    assertThat(signers).isEmpty();
    key.complete(Optional.of(SigningKey.fromSecret(Recording.SECRET)));
    channel.runPendingTasks();
    assertThat(signers).containsExactly("test");
  }

  @Test
  void withAnonymousRequests() throws IOException {
    assertThat(userOf(Headers.none())).isEqualTo("anonymous");
    assertThat(userOf(Headers.of(UPLOAD.headers()))).isEqualTo("test");
  }

  private String userOf(Headers headers) throws IOException {
    String method = UPLOAD.method();
    String target = UPLOAD.target();
    KeyLookup keys = KeyLookup.of("test", Recording.SECRET);
    Optional<VerifiedSignature> signature =
        authenticator.withAnonymousAllowed().verify(method, target, headers, keys);
    String user = signature.map(signed -> signed.credential().accessKeyId()).orElse("anonymous");
    return user;
  }

  record Session(String token, String secret) {}

  @Test
  void withTemporaryKeys() throws IOException {
    Map<String, Session> sessions = Map.of("id", new Session("token", "secret"));
    KeyLookup keys =
        credential -> {
          Session session = sessions.get(credential.accessKeyId());
          if (session == null) {
            return Optional.empty(); // 403 InvalidAccessKeyId
          }
          if (!credential.sessionToken().equals(Optional.of(session.token()))) {
            throw new RequestRefusedException(S3Error.of(400, "InvalidToken", "Wrong token."));
          }
          return Optional.of(SigningKey.fromSecret(session.secret()));
        };
    assertThat(keys.find(new Credential("id", Optional.of("token"), "scope"))).isPresent();
    assertThat(keys.find(new Credential("other", Optional.of("token"), "scope"))).isEmpty();
    assertThatThrownBy(() -> keys.find(new Credential("id", Optional.empty(), "scope")))
        .hasMessageStartingWith("InvalidToken");
  }

  @Test
  void inTwoSteps() throws IOException {
    String method = UPLOAD.method();
    String target = UPLOAD.target();
    Headers headers = Headers.of(UPLOAD.headers());
    Optional<SigningKey> key = Optional.of(SigningKey.fromSecret(Recording.SECRET));
    PendingSignature pending = authenticator.read(method, target, headers).orElseThrow();
    String accessKeyId = pending.credential().accessKeyId(); // start your lookup with this
    VerifiedSignature signature = pending.verify(key); // later, with the Optional that it found
    assertThat(List.of(accessKeyId, signature.credential().accessKeyId())).containsOnly("test");
  }
}
