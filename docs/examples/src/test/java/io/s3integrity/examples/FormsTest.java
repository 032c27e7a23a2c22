package io.s3integrity.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.call.PendingForm;
import io.s3integrity.call.PutCall;
import io.s3integrity.call.S3Gate;
import io.s3integrity.http.Headers;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Form;
import io.s3integrity.testing.SigV4;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.Test;

class FormsTest {
  private final KeyLookup keys = KeyLookup.of(SigV4.ACCESS_KEY, SigV4.SECRET);
  private final RequestAuthenticator authenticator =
      RequestAuthenticator.create().withClock(SigV4.CLOCK);
  private final ByteArrayOutputStream staging = new ByteArrayOutputStream();
  private final CompletableFuture<PutCall> admitted = new CompletableFuture<>();

  @Test
  void withSigV2() throws IOException {
    var authenticator = RequestAuthenticator.create().withSigV2Allowed();

    S3Gate gate = S3Gate.authenticating(authenticator.withClock(SigV4.CLOCK), keys);
    Form.Post post = Form.signedWithSigV2().post();
    InputStream body = Bytes.stream(Form.bytes(post.body()));
    var put = (PutCall) gate.admit("POST", post.target(), Headers.of(post.lines()), body);
    assertThat(put.open(body)).hasContent("hello");
  }

  @Test
  void withoutBlocking() throws IOException {
    S3Gate gate = S3Gate.authenticating(authenticator, keys);
    String method = "POST";
    String target = "/bucket";
    Headers headers = Headers.of(Form.signed().post().lines());
    ByteBuffer piece = ByteBuffer.wrap(Form.bytes(Form.signed().body()));

    Optional<PendingForm> form = gate.beginForm(method, target, headers);
    // If it is empty, call admitAsync as for any request. Otherwise, as each piece arrives:
    if (form.get().read(piece)) {
      pauseUntil(form.get().admit()); // the file begins with what is left in this piece
    }

    var verifier = admitted.join().newVerifier();
    verifier.update(piece, Channels.newChannel(staging));
    verifier.finish(Channels.newChannel(staging));
    assertThat(staging).hasToString("hello");
  }

  private void pauseUntil(CompletionStage<PutCall> call) {
    var unused = call.thenAccept(admitted::complete);
  }

  @Test
  void withoutAGate() throws IOException {
    String bucket = "bucket";
    List<Map.Entry<String, String>> fields = Form.signed().fields();
    UploadPolicy policy = UploadPolicy.compatible();
    InputStream file = Bytes.stream(Bytes.wire("hello"));

    var pending = authenticator.readForm(bucket, Headers.of(fields)).orElseThrow();
    var signer = pending.verify(keys.find(pending.credential())).credential();
    try (var payload = UploadRequest.parseForm(Headers.of(fields), policy).open(file)) {
      payload.transferTo(staging);
    }

    assertThat(signer.accessKeyId()).isEqualTo(SigV4.ACCESS_KEY);
    assertThat(staging).hasToString("hello");
  }
}
