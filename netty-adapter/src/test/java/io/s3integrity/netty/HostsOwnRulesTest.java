package io.s3integrity.netty;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http.HttpMethod;
import io.s3integrity.call.S3Gate;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What a server keeps of its own when it takes our decoder and authentication. */
@ExtendWith(Leaks.class)
class HostsOwnRulesTest {
  private final Host host = new Host();
  private final IntegrityHandler.Builder builder =
      IntegrityHandler.builder(Wire.POLICY)
          .skipAuthentication(head -> head.method().equals(HttpMethod.GET))
          .authenticate(Signing.AUTHENTICATOR, Signing.KEYS);

  @Test
  void chosenRequestsSkipAuthenticationAndNoOtherCheck() {
    builder.skipAuthentication(head -> head.headers().contains("public"));
    try (var wire = new Wire(builder.build(), host)) {
      wire.send("GET /healthz HTTP/1.1¦Authorization: Bearer x¦¦");
      wire.send(Wire.head("") + Wire.GOOD_BODY);
      wire.send(Signing.signed(Wire.head("") + Wire.GOOD_BODY));
      wire.send(Signing.signed(Wire.head("public: 1¦") + Wire.GOOD_BODY));
      wire.send(Wire.head("public: 1¦") + Wire.BAD_BODY);
      assertThat(wire.statuses()).containsExactly(200, 403, 200, 200, 400);
      assertThat(host.heads)
          .map(IntegrityHandler::signer)
          .containsExactly(
              Optional.empty(), Optional.of(Signing.SIGNER), Optional.empty(), Optional.empty());
    }
  }

  @Test
  void aChoiceThatFailsLetsNothingThrough() {
    builder.skipAuthentication(head -> head.headers().get("absent").isEmpty());
    var quiet =
        new Host() {
          @Override
          public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
            signals.add(cause.getClass().getSimpleName());
          }
        };
    try (var wire = new Wire(builder.build(), quiet)) {
      assertThat(wire.send(Wire.head("") + Wire.GOOD_BODY).statuses()).containsExactly(500);
      assertThat(quiet.signals).containsExactly("NullPointerException");
    }
  }

  @Test
  void aGateDecidesItselfWhomItLetsIn() {
    IntegrityHandler.Builder ofGate = IntegrityHandler.builder(S3Gate.withoutAuthentication());
    assertThatIllegalStateException().isThrownBy(() -> ofGate.skipAuthentication(head -> true));
  }

  @Test
  void anErrorCanNameTheHostsRequestId() {
    try (var wire = new Wire(builder.hostAnswersFailures().build(), host)) {
      wire.send(Wire.head("") + Wire.GOOD_BODY);
      wire.channel.writeOutbound(host.failure.toResponse("a<1"));
      assertThat(wire.received())
          .contains("x-amz-request-id: a<1\r\n")
          .endsWith("<RequestId>a&lt;1</RequestId></Error>");
    }
  }
}
