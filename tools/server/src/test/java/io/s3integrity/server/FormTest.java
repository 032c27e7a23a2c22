package io.s3integrity.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.call.S3Gate;
import io.s3integrity.testing.Client;
import io.s3integrity.testing.Form;
import io.s3integrity.testing.FormFault;
import io.s3integrity.testing.RecordedUpload;
import io.s3integrity.testing.Recording;
import io.s3integrity.testing.SigV4;
import java.io.IOException;
import java.net.URLEncoder;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class FormTest extends Served {
  private void restart(RequestAuthenticator authenticator, KeyLookup keys) throws IOException {
    server.close();
    S3Gate gate = S3Gate.authenticating(authenticator, keys);
    server = ExampleServer.start(0, directory, gate, Duration.ofMinutes(2));
  }

  private Client.Response send(byte[] request) throws IOException {
    try (var client = new Client(server.endpoint())) {
      return client.write(request).read();
    }
  }

  @ParameterizedTest
  @MethodSource("io.s3integrity.testing.RecordedUpload#all")
  void whatRealClientsSendIsStoredWhole(RecordedUpload sent) throws IOException {
    restart(
        RequestAuthenticator.create()
            .withoutClockChecks()
            .withSigV2Allowed()
            .withAnonymousAllowed(),
        KeyLookup.of("test", Recording.SECRET));

    assertThat(send(sent.bytes()).outcome()).isEqualTo(sent.isForm() ? "204" : "200");
    assertThat(call("GET /bucket/" + URLEncoder.encode(RecordedUpload.KEY, UTF_8)).body())
        .isEqualTo(RecordedUpload.content());
  }

  @Test
  void eachFaultGetsItsAnswerAndStoresNothing() throws IOException {
    restart(
        RequestAuthenticator.create().withClock(SigV4.CLOCK),
        KeyLookup.of(SigV4.ACCESS_KEY, SigV4.SECRET));

    for (FormFault fault : FormFault.all()) {
      assertThat(send(fault.post().bytes()).outcome()).as(fault.name()).isEqualTo(fault.outcome());
    }
    assertThat(Store.list(directory.resolve("buckets/bucket"))).isEmpty();
  }

  @Test
  void aFormIsHeldToTheServersOwnRulesAsAPutIs() throws IOException {
    Form form = Form.anonymous().plus("Content-Type", "a/b").plus("x-amz-meta-a", "b");
    String tags = "<Tagging><TagSet><Tag><Key>a</Key><Value>b</Value></Tag></TagSet></Tagging>";

    assertThat(send(form.post().to("/none").bytes()).outcome()).isEqualTo("404 NoSuchBucket");
    assertThat(send(form.plus("tagging", tags).post().bytes()).outcome())
        .isEqualTo("501 NotImplemented");
    assertThat(send(form.post().as("text/plain").bytes()).outcome())
        .isEqualTo("412 PreconditionFailed");
    assertThat(send(form.plus("success_action_status", "201").post().bytes()).value("Key"))
        .isEqualTo("up/k");
    assertThat(send(form.plus("If-None-Match", "*").post().bytes()).outcome())
        .isEqualTo("412 PreconditionFailed");
    assertThat(call("HEAD /bucket/up/k").headers())
        .containsEntry("content-type", "a/b")
        .containsEntry("x-amz-meta-a", "b");
  }
}
