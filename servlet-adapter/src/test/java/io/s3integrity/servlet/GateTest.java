package io.s3integrity.servlet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.call.Address;
import io.s3integrity.call.Answer;
import io.s3integrity.call.DeleteCall;
import io.s3integrity.call.IoFunction;
import io.s3integrity.call.PartCall;
import io.s3integrity.call.PutCall;
import io.s3integrity.call.S3Gate;
import io.s3integrity.call.StoredObject;
import io.s3integrity.call.StoredUpload;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Client;
import io.s3integrity.testing.Recording;
import io.s3integrity.testing.SigV4;
import io.s3integrity.verify.VerifyingInputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GateTest extends OnEachContainer {
  private static final IoFunction<Address, Optional<StoredObject>> NOTHING =
      address -> Optional.empty();
  private static final Recording SIGNED = Recording.named("java2-sync-signed-trailer-crc32");

  private final List<StoredObject> values = new CopyOnWriteArrayList<>();

  private void serve(
      IntegrityFilter.Builder filter, IoFunction<HttpServletRequest, Answer> storage) {
    APP.filter = filter.build();
    APP.servlet =
        (request, response) -> {
          Answer answer = storage.apply(request);
          response.setStatus(answer.status());
          answer.headers().forEach(response::setHeader);
          answer.body().transferTo(response.getOutputStream());
        };
  }

  /** A servlet may use the filter's result, or the same code as a server without the filter. */
  private Answer store(HttpServletRequest request, boolean opens) throws IOException {
    var put = (PutCall) IntegrityFilter.call(request);
    InputStream body = request.getInputStream();
    VerifyingInputStream opened = opens ? put.open(body) : null;
    byte[] bytes = (opens ? opened : body).readAllBytes();
    values.add(put.finish(opens ? opened.result() : IntegrityFilter.result(request), NOTHING));
    stored.add(bytes);
    return put.answer();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aPutIsStoredUnlessItIsDamaged(boolean opens) throws IOException {
    var keys = KeyLookup.of("test", Recording.SECRET);
    S3Gate gate = S3Gate.authenticating(RequestAuthenticator.create().withoutClockChecks(), keys);
    serve(IntegrityFilter.builder(gate), request -> store(request, opens));

    assertThat(put("hello").outcome()).isEqualTo("403 AccessDenied");
    for (byte[] damaged : SIGNED.damagedBodies().values()) {
      assertThat(send(SIGNED.withBody(damaged)).outcome()).matches("40[03] \\w+");
    }
    assertThat(send(SIGNED.bytes()).headers()).containsEntry("etag", '"' + SIGNED.md5Hex() + '"');
    assertThat(stored).map(DigestUtils::md5Hex).containsExactly(SIGNED.md5Hex());
  }

  @Test
  void aPartIsHashedAsItsUploadAsks() throws IOException {
    var upload =
        new StoredUpload(
            "u",
            new Address("b", "k"),
            Instant.EPOCH,
            Map.of("x-amz-checksum-algorithm", "CRC32", "x-amz-checksum-type", "FULL_OBJECT"));
    IoFunction<HttpServletRequest, Answer> storage =
        request -> {
          var part = (PartCall) IntegrityFilter.call(request);
          stored.add(request.getInputStream().readAllBytes());
          part.finish(IntegrityFilter.result(request));
          return part.answer();
        };
    serve(IntegrityFilter.builder(Application.GATE), storage);
    assertThat(call("PUT /b/k?partNumber=1&uploadId=u", "hello").outcome())
        .isEqualTo("501 NotImplemented");

    serve(IntegrityFilter.builder(Application.GATE).uploads(part -> Optional.of(upload)), storage);
    assertThat(call("PUT /b/k?partNumber=1&uploadId=v", "hello").outcome())
        .isEqualTo("404 NoSuchUpload");
    assertThat(call("PUT /b/k?partNumber=1&uploadId=u", "hello").headers())
        .containsEntry("x-amz-checksum-crc32", "NhCmhg==");
    assertThat(storedTexts()).containsExactly("hello");
  }

  @Test
  void aListIsReadFromTheServletsStream() throws IOException {
    List<Address> removed = new CopyOnWriteArrayList<>();
    serve(
        IntegrityFilter.builder(Application.GATE),
        request -> {
          var delete = (DeleteCall) IntegrityFilter.call(request);
          delete.readBody(request.getInputStream());
          return delete.remove(NOTHING, removed::add);
        });
    String xml = "<Delete><Object><Key>k</Key></Object></Delete>";
    String md5 = "Content-MD5: " + Base64.getEncoder().encodeToString(DigestUtils.md5(xml));

    assertThat(call("POST /b?delete", xml.replace(">k<", ">j<"), md5).outcome())
        .isEqualTo("400 BadDigest");
    assertThat(call("POST /b?delete", xml, md5).value("Deleted")).isEqualTo("k");
    assertThat(call("DELETE /b/i", "").status()).isEqualTo(204);
    assertThat(removed).containsExactly(new Address("b", "k"), new Address("b", "i"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"utf-8", "UTF-8"})
  void aSignedCharsetIsStoredAsItWasSent(String charset) throws IOException {
    String type = "text/plain; charset=" + charset;
    String canonical =
        "PUT\n/b/k\n\ncontent-type:%s\nhost:127.0.0.1\nx-amz-date:%s\n\ncontent-type;host;x-amz-date\nUNSIGNED-PAYLOAD"
            .formatted(type, SigV4.TIME);
    String[] headers = {
      "Content-Type: " + type,
      "x-amz-date: " + SigV4.TIME,
      "x-amz-content-sha256: UNSIGNED-PAYLOAD",
      "Authorization: " + SigV4.authorization(canonical, SigV4.TIME)
    };
    var authenticator = RequestAuthenticator.create().withClock(SigV4.CLOCK);
    var lookups = new AtomicInteger();
    KeyLookup keys =
        credential -> {
          lookups.incrementAndGet();
          return Optional.of(SigningKey.fromSecret(SigV4.SECRET));
        };

    APP.filter =
        IntegrityFilter.builder(Application.POLICY).authenticate(authenticator, keys).build();
    assertThat(put("hello", headers).status()).isEqualTo(200);
    assertThat(lookups).hasValue(1);

    serve(
        IntegrityFilter.builder(S3Gate.authenticating(authenticator, keys)),
        request -> store(request, false));
    assertThat(put("hello", headers).status()).isEqualTo(200);
    assertThat(values.get(0).headers()).containsEntry("content-type", type);
  }

  @Test
  void anApplicationBelowTheRootIsToldSo() throws IOException {
    APP.before =
        (request, response, chain) -> {
          var below =
              new HttpServletRequestWrapper((HttpServletRequest) request) {
                @Override
                public String getContextPath() {
                  return "/b";
                }
              };
          stored.add(
              Bytes.wire(catchThrowable(() -> chain.doFilter(below, response)).getMessage()));
        };
    APP.filter = IntegrityFilter.builder(Application.GATE).build();

    put("");

    assertThat(storedTexts()).singleElement().asString().contains("Deploy at the root");
  }

  @Test
  void aGateAndAPolicyDoNotMix() {
    assertThatIllegalStateException()
        .isThrownBy(
            () ->
                IntegrityFilter.builder(Application.GATE)
                    .authenticate(RequestAuthenticator.create(), KeyLookup.of("a", "b")));
    assertThatIllegalStateException()
        .isThrownBy(
            () -> IntegrityFilter.builder(Application.POLICY).uploads(part -> Optional.empty()));
  }

  private static Client.Response call(String line, String body, String... headers)
      throws IOException {
    return Client.call(endpoint(), line, Bytes.wire(body), headers);
  }
}
