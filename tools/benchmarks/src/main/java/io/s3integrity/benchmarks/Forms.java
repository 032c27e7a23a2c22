package io.s3integrity.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.call.Answer;
import io.s3integrity.call.PendingForm;
import io.s3integrity.call.PutCall;
import io.s3integrity.call.S3Gate;
import io.s3integrity.http.Headers;
import io.s3integrity.verify.BodyVerifier;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.codec.digest.HmacAlgorithms;
import org.apache.commons.codec.digest.HmacUtils;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/** An object through a gate: as the form that boto3 signs by default, or as its presigned PUT. */
@State(Scope.Thread)
public class Forms {
  private static final String SECRET = "testsecret";
  private static final String BOUNDARY = "724a3f2d7c3b0792236c6fbeab637c3b";
  private static final S3Gate GATE =
      S3Gate.authenticating(
          RequestAuthenticator.create().withSigV2Allowed(), KeyLookup.of("test", SECRET));

  @Param("false")
  public boolean form;

  private String method = "PUT";
  private String target = "/bucket";
  private Headers headers = Headers.none();
  private byte[] body = new byte[0];

  @Setup
  public void encode(Payload payload) {
    method = form ? "POST" : "PUT";
    body = form ? asForm(payload.bytes) : payload.bytes;
    String length = Integer.toString(body.length);
    if (form) {
      String type = "multipart/form-data; boundary=" + BOUNDARY;
      headers = Headers.of(Map.of("Host", "h", "Content-Length", length, "Content-Type", type));
    } else {
      headers = Headers.of(Map.of("Host", "h", "Content-Length", length));
      target =
          "/bucket/key?AWSAccessKeyId=test&Expires=9999999999&Signature="
              + sign("PUT\n\n\n9999999999\n/bucket/key").replace("+", "%2B");
    }
  }

  private static byte[] asForm(byte[] file) {
    String json =
        """
        {"expiration": "9999-01-01T00:00:00Z", "conditions": [{"bucket": "bucket"}, {"key": "key"},
         ["content-length-range", 1, 1073741824]]}
        """;
    String policy = Base64.getEncoder().encodeToString(json.getBytes(UTF_8));
    var out = new ByteArrayOutputStream();
    String part = "--" + BOUNDARY + "\r\nContent-Disposition: form-data; name=\"%s\"\r\n\r\n";
    Map.of("key", "key", "AWSAccessKeyId", "test", "policy", policy, "signature", sign(policy))
        .forEach(
            (name, value) ->
                out.writeBytes((part.formatted(name) + value + "\r\n").getBytes(UTF_8)));
    out.writeBytes(part.formatted("file").getBytes(UTF_8));
    out.writeBytes(file);
    out.writeBytes(("\r\n--" + BOUNDARY + "--\r\n").getBytes(UTF_8));
    return out.toByteArray();
  }

  private static String sign(String text) {
    return Base64.getEncoder()
        .encodeToString(new HmacUtils(HmacAlgorithms.HMAC_SHA_1, SECRET).hmac(text));
  }

  @Benchmark
  public Answer read(Blackhole storage) throws IOException {
    InputStream source = new ByteArrayInputStream(body);
    var put = (PutCall) GATE.admit(method, target, headers, source);
    try (var payload = put.open(source)) {
      payload.transferTo(OutputStream.nullOutputStream());
      storage.consume(put.finish(payload.result(), address -> Optional.empty()));
      return put.answer();
    }
  }

  @Benchmark
  public Answer push(Blackhole storage) throws IOException {
    ByteBuffer wire = ByteBuffer.wrap(body);
    PutCall put;
    Optional<PendingForm> pending = GATE.beginForm(method, target, headers);
    if (pending.isPresent() && pending.get().read(wire)) {
      put = pending.get().admit().toCompletableFuture().join();
    } else {
      put = (PutCall) GATE.admit(method, target, headers);
    }
    BodyVerifier verifier = put.newVerifier();
    while (wire.position() < body.length) {
      wire.limit(Math.min(body.length, wire.position() + Payload.BUFFER));
      verifier.update(wire, (ByteBuffer piece) -> storage.consume(piece));
    }
    storage.consume(
        put.finish(
            verifier.finish((ByteBuffer piece) -> storage.consume(piece)),
            address -> Optional.empty()));
    return put.answer();
  }
}
