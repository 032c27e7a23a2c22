package io.s3integrity.netty;

import static io.s3integrity.netty.Signing.AUTHENTICATOR;
import static io.s3integrity.netty.Signing.KEY;
import static io.s3integrity.netty.Signing.KEYS;
import static io.s3integrity.netty.Signing.SIGNER;
import static io.s3integrity.netty.Signing.signed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.ChannelInputShutdownReadComplete;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpContentDecompressor;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.flow.FlowControlHandler;
import io.netty.handler.timeout.IdleStateEvent;
import io.s3integrity.auth.Credential;
import io.s3integrity.auth.KeyLookup;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.error.S3Error;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.testing.Await;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Client;
import io.s3integrity.testing.Recording;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(Leaks.class)
@SuppressWarnings("FutureReturnValueIgnored") // The tests read what was written.
class AuthenticationTest {
  private static final String PUT = signed(Wire.head("") + Wire.GOOD_BODY);
  private static final String GET = signed("GET /b/k HTTP/1.1¦¦");
  private static final String FORGED = PUT.replace("/b/k", "/b/other");
  private static final String ANONYMOUS = "GET /b/k HTTP/1.1¦¦";

  private final Host host = new Host();
  private final List<CompletableFuture<Optional<SigningKey>>> lookups =
      new CopyOnWriteArrayList<>();

  private final AtomicLong reads = new AtomicLong();
  private final ChannelHandler socket =
      new ChannelOutboundHandlerAdapter() {
        @Override
        public void read(ChannelHandlerContext ctx) {
          reads.incrementAndGet();
        }
      };

  private static IntegrityHandler.Builder builder() {
    return IntegrityHandler.builder(UploadPolicy.compatible());
  }

  private IntegrityHandler withSlowLookup() {
    return builder()
        .authenticateAsync(
            AUTHENTICATOR,
            credential -> {
              var lookup = new CompletableFuture<Optional<SigningKey>>();
              lookups.add(lookup);
              return lookup.minimalCompletionStage();
            })
        .build();
  }

  static Stream<Recording> oneLookupServesTheHeadAndItsChunks() {
    return Recording.all().stream().filter(Recording::isSigned);
  }

  @ParameterizedTest
  @MethodSource
  void oneLookupServesTheHeadAndItsChunks(Recording recording) {
    List<String> asked = new ArrayList<>();
    KeyLookup keys =
        credential -> {
          asked.add(credential.accessKeyId());
          return Optional.of(SigningKey.fromSecret(Recording.SECRET));
        };
    var handler = builder().authenticate(AUTHENTICATOR.withoutClockChecks(), keys).build();
    try (var wire = new Wire(handler, host)) {
      wire.send(List.of(recording.bytes()));
      assertThat(host.result.request().checksSignatures()).isTrue();
      wire.send(List.of(recording.withBody(recording.damagedBodies().get("last signature"))));
      assertThat(wire.statuses()).filteredOn(status -> status != 100).containsExactly(200, 403);
    }
    assertThat(asked).containsExactly("test", "test");
  }

  @Test
  void aRefusalComesInPlaceOfContinueAndInItsTurn() {
    host.answers = false;
    try (var wire = new Wire(builder().authenticate(AUTHENTICATOR, KEYS).build(), host)) {
      wire.send(PUT + signed(Wire.head("Expect: 100-continue¦")).replace("/b/k", "/b/other"));
      assertThat(wire.statuses()).isEmpty();
      wire.channel.writeAndFlush(Host.response(200));
      assertThat(wire.statuses()).containsExactly(200, 403);
    }
    assertThat(host.signals).containsExactly("head", "last", "SignatureDoesNotMatch");
  }

  @Test
  void anonymousRequestsAreRefusedUnlessAllowed() {
    try (var strict = new Wire(builder().authenticate(AUTHENTICATOR, KEYS).build(), host);
        var open =
            new Wire(
                builder().authenticate(AUTHENTICATOR.withAnonymousAllowed(), KEYS).build(), host)) {
      assertThat(strict.send(ANONYMOUS).statuses()).containsExactly(403);
      assertThat(open.send(GET + ANONYMOUS + FORGED).statuses()).containsExactly(200, 200, 403);
    }
    assertThat(host.heads)
        .extracting(IntegrityHandler::signer)
        .containsExactly(Optional.of(SIGNER), Optional.empty());
  }

  @Test
  void aRequestThatIsPassedOnUncheckedIsStillAuthenticated() {
    List<Optional<Credential>> seen = new ArrayList<>();
    PolicySource none =
        (ctx, head) -> {
          seen.add(IntegrityHandler.signer(head));
          return Optional.empty();
        };
    var handler = IntegrityHandler.builder(none).authenticate(AUTHENTICATOR, KEYS).build();
    try (var wire = new Wire(handler, host)) {
      assertThat(wire.send(FORGED + PUT).statuses()).containsExactly(403, 200);
    }
    assertThat(seen).containsExactly(Optional.of(SIGNER));
    assertThat(IntegrityHandler.signer(host.heads.get(0))).contains(SIGNER);
  }

  @Test
  void theSignerIsKnownBehindADecompressorAndAnAggregator() {
    var handler = builder().authenticate(AUTHENTICATOR, KEYS).build();
    try (var wire =
        new Wire(handler, new HttpContentDecompressor(0), new HttpObjectAggregator(99), host)) {
      assertThat(wire.send(PUT).statuses()).containsExactly(200);
    }
    assertThat(IntegrityHandler.signer(host.heads.get(0))).contains(SIGNER);
  }

  @Test
  void nothingGoesOnOrIsAskedForUntilTheKeyComes() {
    try (var wire = new Wire(withSlowLookup(), host)) {
      wire.send(signed(Wire.head("Expect: 100-continue¦")));
      assertThat(wire.statuses()).isEmpty();
      assertThat(host.signals).isEmpty();
      lookups.get(0).complete(KEY);
      assertThat(wire.statuses()).containsExactly(100);
      assertThat(wire.send(Wire.GOOD_BODY).statuses()).containsExactly(100, 200);
    }
    assertThat(host.payload()).isEqualTo("hello");
  }

  @Test
  void eachOutcomeOfALookupIsAnsweredInTurn() {
    var expired = new RequestRefusedException(S3Error.of(400, "ExpiredToken", "Expired"));
    var outage = new IOException("no database");
    try (var wire = new Wire(withSlowLookup(), host)) {
      wire.send(PUT + ANONYMOUS + PUT + GET + GET + GET);
      for (Runnable answer :
          List.<Runnable>of(
              () -> lookups.get(0).complete(KEY),
              () -> lookups.get(1).complete(Optional.empty()),
              () -> lookups.get(2).completeExceptionally(new UncheckedIOException(expired)),
              () -> lookups.get(3).completeExceptionally(outage))) {
        answer.run();
        wire.channel.runPendingTasks();
      }
      assertThat(wire.statuses()).containsExactly(200, 403, 403, 400, 500);
      assertThatThrownBy(wire.channel::checkException).isSameAs(outage);
    }
    assertThat(host.signals)
        .containsExactly("head", "last", "AccessDenied", "InvalidAccessKeyId", "ExpiredToken");
    assertThat(lookups).hasSize(4);
  }

  @Test
  void aLookupThatGivesNullIsTheServersFault() {
    try (var wire = new Wire(builder().authenticate(AUTHENTICATOR, who -> null).build(), host)) {
      assertThatThrownBy(() -> wire.send(GET)).isInstanceOf(NullPointerException.class);
      assertThat(wire.statuses()).containsExactly(500);
    }
  }

  @Test
  void timeoutsPassARequestThatWaitsAndTheEndOfInputDoesNot() {
    var listener =
        new Host() {
          @Override
          public void userEventTriggered(ChannelHandlerContext ctx, Object event) {
            signals.add(event instanceof IdleStateEvent ? "idle" : "end");
          }
        };
    try (var wire = new Wire(socket, withSlowLookup(), listener)) {
      wire.send(PUT).channel.pipeline().fireUserEventTriggered(ChannelInputShutdownEvent.INSTANCE);
      wire.channel.pipeline().fireUserEventTriggered(ChannelInputShutdownReadComplete.INSTANCE);
      wire.channel.pipeline().fireUserEventTriggered(IdleStateEvent.ALL_IDLE_STATE_EVENT);
      lookups.get(0).complete(KEY);
      assertThat(wire.statuses()).containsExactly(200);
    }
    assertThat(listener.signals).containsExactly("idle", "head", "last", "end", "end");
    assertThat(reads).as("epoll fails a read after the end of input").hasValue(0);
  }

  @Test
  void aRequestThatWaitsIsDroppedWithItsChannelOrItsHandler() {
    try (var closed = new Wire(withSlowLookup(), host);
        var removed = new Wire(withSlowLookup(), host)) {
      closed.send(PUT + PUT).channel.close();
      removed.send(PUT + PUT).channel.pipeline().remove(IntegrityHandler.class);
      lookups.forEach(lookup -> lookup.complete(KEY));
      assertThat(closed.received() + removed.received()).isEmpty();
      assertThat(removed.channel.isOpen()).isFalse();
    }
    assertThat(host.signals).isEmpty();
    assertThat(lookups).hasSize(2);
  }

  @Test
  void aHostsBackpressureOutlastsTheWait() {
    try (var wire = new Wire(withSlowLookup(), host)) {
      wire.send(Bytes.split(Bytes.wire(PUT), 10));
      wire.channel.config().setAutoRead(false);
      lookups.get(0).complete(KEY);
      assertThat(wire.statuses()).containsExactly(200);
      assertThat(wire.channel.config().isAutoRead()).isFalse();
    }
  }

  @Test
  void aLastResponseDrainsTheRequestThatWaitsBehindIt() {
    host.answers = false;
    try (var wire = new Wire(withSlowLookup(), host)) {
      wire.send(GET + signed("PUT /b/k HTTP/1.1¦Content-Length: 9¦¦part"));
      lookups.get(0).complete(KEY);
      wire.channel.runPendingTasks();
      FullHttpResponse last = Host.response(200);
      HttpUtil.setKeepAlive(last, false);
      wire.channel.writeAndFlush(last);
      assertThat(wire.statuses()).containsExactly(200);
      assertThat(wire.channel.isOpen()).as("a close would reset a client that sends").isTrue();
      lookups.get(1).complete(KEY);
      assertThat(wire.send("-rest").statuses()).containsExactly(200);
      assertThat(wire.channel.isOpen()).isFalse();
    }
    assertThat(host.signals).containsExactly("head", "last");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aHostsReadsWaitUntilNoRequestDoes(boolean flowControl) {
    var eager =
        new Host() {
          @Override
          public void channelRead(ChannelHandlerContext ctx, Object message) {
            super.channelRead(ctx, message);
            ctx.read();
          }
        };
    var between = flowControl ? new FlowControlHandler() : new ChannelOutboundHandlerAdapter();
    try (var wire = new Wire(socket, withSlowLookup(), between, eager)) {
      wire.channel.config().setAutoRead(false);
      wire.send(GET.repeat(3)).channel.read();
      for (int i = 0; i < 3; i++) {
        assertThat(reads).hasValue(0);
        lookups.get(i).complete(KEY);
        assertThat(wire.statuses()).hasSize(i + 1);
      }
      assertThat(reads).hasPositiveValue();
    }
  }

  @Test
  @Timeout(60)
  void aSocketIsNotReadWhileTheKeyIsAwaited() throws Exception {
    byte[] payload = Bytes.random(16 << 20, 1);
    var bytesRead = new AtomicLong();
    var counter =
        new ChannelInboundHandlerAdapter() {
          @Override
          public void channelRead(ChannelHandlerContext ctx, Object message) {
            bytesRead.addAndGet(((ByteBuf) message).readableBytes());
            ctx.fireChannelRead(message);
          }
        };
    try (var loopback = new Loopback()) {
      int port =
          loopback
              .serve(all -> all.addLast(counter, new HttpServerCodec(), withSlowLookup(), host))
              .getPort();
      try (var client = new Client(URI.create("http://127.0.0.1:" + port))) {
        client.write(Bytes.wire(signed("PUT /b/k HTTP/1.1¦Content-Length: " + (16 << 20) + "¦¦")));
        var sending = new Thread(() -> write(client, payload));
        sending.start();
        Await.until(() -> !lookups.isEmpty());
        sending.join(200);
        assertThat(bytesRead.get()).isLessThan(2 << 20);
        lookups.get(0).complete(KEY);
        assertThat(client.read().status()).isEqualTo(200);
      }
    }
    assertThat(host.staged.toByteArray()).isEqualTo(payload);
  }

  private static void write(Client client, byte[] bytes) {
    try {
      client.write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
