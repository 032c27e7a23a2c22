package io.s3integrity.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.HttpServerCodec;
import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.call.Address;
import io.s3integrity.call.Answer;
import io.s3integrity.call.CompleteUploadCall;
import io.s3integrity.call.CreateUploadCall;
import io.s3integrity.call.PartCall;
import io.s3integrity.call.PutCall;
import io.s3integrity.call.S3Gate;
import io.s3integrity.call.StoredObject;
import io.s3integrity.call.StoredUpload;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.http.Headers;
import io.s3integrity.netty.IntegrityHandler;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Recording;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class GateTest {
  private static final Recording UPLOAD = Recording.named("java2-sync-signed-trailer-crc32");
  private static final Recording PART =
      Recording.named("java2-sync-uploadpart1-signed-trailer-crc32");

  private final RequestAuthenticator authenticator =
      RequestAuthenticator.create().withoutClockChecks();
  private final S3Gate gate =
      S3Gate.authenticating(authenticator, KeyLookup.of("test", Recording.SECRET));
  private final ByteArrayOutputStream staging = new ByteArrayOutputStream();
  private final Map<Address, StoredObject> objects = new HashMap<>();
  private final List<Answer> sent = new ArrayList<>();
  private final List<Integer> linked = new ArrayList<>();

  @Test
  void theReadmesGateGoesByTheClock() {
    String accessKeyId = "test";
    String secret = Recording.SECRET;
    var keys = KeyLookup.of(accessKeyId, secret);
    var gate = S3Gate.authenticating(RequestAuthenticator.create(), keys).withDomains("localhost");

    assertThatThrownBy(() -> gate.admit("PUT", UPLOAD.target(), Headers.of(UPLOAD.headers())))
        .hasMessageStartingWith("RequestTimeTooSkewed");
  }

  @Test
  void storesOnlyTheGoodUpload() throws IOException {
    assertThatThrownBy(() -> put(UPLOAD.damagedBodies().get("payload")))
        .hasMessageStartingWith("SignatureDoesNotMatch");
    assertThat(objects).isEmpty();

    put(UPLOAD.body());
    assertThat(objects.values())
        .map(value -> value.record().etag().toString())
        .containsExactly(UPLOAD.md5Hex());
    assertThat(sent).map(Answer::status).containsExactly(200);
  }

  private void put(byte[] bytes) throws IOException {
    String method = UPLOAD.method();
    String target = UPLOAD.target();
    Headers headers = Headers.of(UPLOAD.headers());
    InputStream body = Bytes.stream(bytes);
    if (gate.admit(method, target, headers, body) instanceof PutCall put) {
      var payload = put.open(body);
      payload.transferTo(staging); // throws S3's error if the upload is damaged
      commit(put.address(), put.finish(payload.result(), this::find));
      send(put.answer());
    }
  }

  @Test
  void joinsPartsWhereTheyLie() throws IOException {
    S3Gate open = S3Gate.withoutAuthentication();
    var create = (CreateUploadCall) open.admit("POST", "/b/k?uploads", Headers.none());
    Optional<StoredUpload> upload = Optional.of(create.finish("u"));
    var part =
        (PartCall)
            open.admit(
                "PUT", "/b/k?uploadId=u&partNumber=3", Headers.of(Map.of("Content-Length", "5")));
    var payload = part.open(upload, Bytes.stream(Bytes.wire("hello")));
    payload.transferTo(staging);
    var complete = (CompleteUploadCall) open.admit("POST", "/b/k?uploadId=u", Headers.none());
    complete.readBody(
        Bytes.stream(
            Bytes.wire(
                "<CompleteMultipartUpload><Part><PartNumber>3</PartNumber><ETag>5d41402abc4b2a76b9719d911017c592</ETag></Part></CompleteMultipartUpload>")));
    assertThat(complete.prepare(upload, Map.of(3, part.finish(payload.result())), this::find))
        .isTrue();

    StoredObject value = complete.finishWithoutReading(this::find);
    link(complete.address(), complete.partNumbers(), value);

    assertThat(linked).containsExactly(3);
    assertThat(find(new Address("b", "k")).orElseThrow().record().size()).isEqualTo(5);
  }

  @Test
  void inNetty() {
    var channel = new EmbeddedChannel();
    ChannelPipeline pipeline = channel.pipeline();
    ChannelHandler storage = new ChannelInboundHandlerAdapter();
    var codec = new HttpServerCodec(IntegrityHandler.decoderConfig());
    pipeline.addLast(codec, IntegrityHandler.builder(gate).build(), storage);

    channel.writeInbound(Unpooled.wrappedBuffer(UPLOAD.bytes()));

    assertThat(IntegrityHandler.call(channel.readInbound()).name()).contains("PutObject");
    channel.finishAndReleaseAll();
  }

  private static class Database {
    CompletableFuture<Optional<SigningKey>> findKey(String accessKeyId) {
      return CompletableFuture.completedFuture(
          Optional.of(SigningKey.fromSecret(Recording.SECRET))
              .filter(key -> accessKeyId.equals("test")));
    }

    CompletableFuture<Optional<StoredUpload>> findUpload(String id) {
      return CompletableFuture.completedFuture(
          Optional.ofNullable(Map.<String, StoredUpload>of().get(id)));
    }
  }

  @Test
  void withLookupsThatWait() {
    var database = new Database();
    var gate =
        S3Gate.authenticatingAsync(
            authenticator,
            credential -> database.findKey(credential.accessKeyId()).orTimeout(5, SECONDS));
    var integrity =
        IntegrityHandler.builder(gate)
            .uploads(part -> database.findUpload(part.uploadId()).orTimeout(5, SECONDS));
    var channel = new EmbeddedChannel(new HttpServerCodec(), integrity.build());

    channel.writeInbound(Unpooled.wrappedBuffer(PART.bytes()));

    ByteBuf response = channel.readOutbound();
    assertThat(response.toString(UTF_8)).startsWith("HTTP/1.1 404");
    response.release();
    channel.finishAndReleaseAll();
  }

  private Optional<StoredObject> find(Address address) {
    return Optional.ofNullable(objects.get(address));
  }

  private void commit(Address address, StoredObject value) {
    objects.put(address, value);
  }

  private void link(Address address, List<Integer> partNumbers, StoredObject value) {
    linked.addAll(partNumbers);
    commit(address, value);
  }

  private void send(Answer answer) {
    sent.add(answer);
  }
}
