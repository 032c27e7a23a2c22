package io.s3integrity.netty;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpRequest;
import io.s3integrity.call.Address;
import io.s3integrity.call.DeleteCall;
import io.s3integrity.call.PutCall;
import io.s3integrity.call.S3Gate;
import io.s3integrity.call.StoredObject;
import io.s3integrity.call.StoredUpload;
import io.s3integrity.http.Operation;
import io.s3integrity.testing.Bytes;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Leaks.class)
class GateTest {
  private static final S3Gate GATE = S3Gate.withoutAuthentication();
  private static final String PART =
      "PUT /b/k?partNumber=1&uploadId=u HTTP/1.1¦Content-Length: 5¦Expect: 100-continue¦¦";

  private final Host host = new Host();

  @Test
  void theCallAndItsSignerSurviveAnAggregator() throws IOException {
    S3Gate gate = S3Gate.authenticating(Signing.AUTHENTICATOR, Signing.KEYS);
    try (var wire =
        new Wire(IntegrityHandler.builder(gate).build(), new HttpObjectAggregator(100), host)) {
      wire.send(Signing.signed(Wire.head("") + Wire.GOOD_BODY));
    }

    var put = (PutCall) IntegrityHandler.call(host.heads.get(0));
    StoredObject value = put.finish(host.result.payload(), address -> Optional.empty());
    assertThat(value.record().etag()).hasToString(Wire.HELLO_ETAG);
    assertThat(value.headers()).containsEntry("content-encoding", "gzip");
    assertThat(IntegrityHandler.signer(host.heads.get(0))).contains(Signing.SIGNER);
  }

  @Test
  void aResultCountsOnlyForItsOwnRequest() {
    try (var wire = new Wire(IntegrityHandler.builder(GATE).build(), host)) {
      wire.send(
          Wire.head("")
              + Wire.BAD_BODY
              + Wire.head("")
              + Wire.GOOD_BODY
              + Wire.head("")
              + Wire.GOOD_BODY);
    }

    for (HttpRequest earlier : host.heads.subList(0, 2)) {
      var put = (PutCall) IntegrityHandler.call(earlier);
      assertThatThrownBy(() -> put.finish(host.result.payload(), address -> Optional.empty()))
          .isInstanceOfAny(IllegalStateException.class, IllegalArgumentException.class);
    }
  }

  @Test
  void aListIsTakenFromTheBytesThatWereVerifiedEvenByAnHttpTrailer() throws IOException {
    String xml = "<Delete><Object><Key>k</Key></Object></Delete>";
    String request =
        "POST /b?delete HTTP/1.1¦Transfer-Encoding: chunked¦x-amz-trailer: x-amz-checksum-sha1¦¦%x¦%s¦0¦x-amz-checksum-sha1:%s¦¦"
            .formatted(
                xml.length(), xml, Base64.getEncoder().encodeToString(DigestUtils.sha1(xml)));
    try (var wire = new Wire(IntegrityHandler.builder(GATE).build(), host)) {
      wire.send(request + request);
    }
    List<Address> removed = new ArrayList<>();

    var delete = (DeleteCall) IntegrityHandler.call(host.heads.get(0));
    delete.readBody(Bytes.stream(Bytes.wire(host.payload())));
    delete.remove(address -> Optional.empty(), removed::add);

    assertThat(removed).containsExactly(new Address("b", "k"));
    assertThatThrownBy(
            () ->
                IntegrityHandler.call(host.heads.get(1))
                    .readBody(Bytes.stream(Bytes.wire(xml.replace(">k<", ">j<")))))
        .hasMessageStartingWith("InternalError");
  }

  @Test
  void aPartIsRefusedInPlaceOfContinueUnlessItFitsItsUpload() {
    assertThat(answerToPart(IntegrityHandler.builder(GATE))).contains("NotImplemented");
    assertThat(answerToPart(finding(Optional.empty()))).contains("NoSuchUpload");
    assertThat(answerToPart(finding(uploadWith("SHA256")))).contains("InvalidRequest");
    assertThat(
            answerToPart(
                IntegrityHandler.builder(GATE)
                    .uploads(
                        part -> {
                          throw new IllegalStateException("down");
                        })))
        .contains("InternalError");
    assertThat(host.heads).isEmpty();
    assertThat(answerToPart(finding(uploadWith("CRC64NVME")))).startsWith("HTTP/1.1 100");
  }

  private static Optional<StoredUpload> uploadWith(String algorithm) {
    return Optional.of(
        new StoredUpload(
            "u",
            new Address("b", "k"),
            Instant.EPOCH,
            Map.of("x-amz-checksum-algorithm", algorithm)));
  }

  private static IntegrityHandler.Builder finding(Optional<StoredUpload> upload) {
    return IntegrityHandler.builder(GATE)
        .uploads(part -> CompletableFuture.completedFuture(upload).minimalCompletionStage());
  }

  private String answerToPart(IntegrityHandler.Builder builder) {
    var quiet =
        new ChannelInboundHandlerAdapter() {
          @Override
          public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
            assertThat(cause).hasMessage("down");
          }
        };
    try (var wire = new Wire(builder.build(), host, quiet)) {
      return wire.send(PART).received();
    }
  }

  @Test
  void aGateAndAPolicyDoNotMix() {
    assertThatIllegalStateException()
        .isThrownBy(
            () -> IntegrityHandler.builder(GATE).authenticate(Signing.AUTHENTICATOR, Signing.KEYS));
    assertThatIllegalStateException()
        .isThrownBy(
            () -> IntegrityHandler.builder(Wire.POLICY).uploads(part -> new CompletableFuture<>()));
    try (var wire = new Wire(new IntegrityHandler(Wire.POLICY), host)) {
      wire.send("GET /b/k HTTP/1.1¦¦");
    }
    assertThatIllegalStateException().isThrownBy(() -> IntegrityHandler.call(host.heads.get(0)));
  }

  @Test
  void aPolicySourceCanStillChangeASignedHead() {
    PolicySource intoPathStyle =
        (ctx, head) -> {
          head.setUri("/b" + head.uri() + "?tagging");
          return Optional.of(Wire.POLICY);
        };
    var handler =
        IntegrityHandler.builder(intoPathStyle)
            .authenticate(Signing.AUTHENTICATOR, Signing.KEYS)
            .build();
    try (var wire = new Wire(handler, host)) {
      wire.send(Signing.signed("PUT /k HTTP/1.1¦Content-Length: 5¦¦hello"));
    }
    assertThat(host.result.request().operation()).isEqualTo(Operation.PUT_CONFIGURATION);
  }
}
