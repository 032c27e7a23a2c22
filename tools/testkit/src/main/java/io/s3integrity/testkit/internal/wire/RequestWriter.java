package io.s3integrity.testkit.internal.wire;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.s3integrity.testkit.Algorithm;
import io.s3integrity.testkit.Capability;
import io.s3integrity.testkit.Damage;
import io.s3integrity.testkit.Forgery;
import io.s3integrity.testkit.Mode;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/** Writes an upload's headers and body, with or without one fault. */
public final class RequestWriter {
  private static final String MALFORMED = "YWJj";
  private static final Duration URL_LIFETIME = Duration.ofHours(1);

  private final PutSpec upload;
  private final Optional<Capability> fault;
  private final Mode mode;
  private final byte[] payload;
  private final ByteArrayOutputStream body = new ByteArrayOutputStream();

  /** The fault is a {@link Damage} or a {@link Forgery}. */
  RequestWriter(PutSpec upload, Optional<Capability> fault) {
    this.upload = upload;
    this.fault = fault;
    mode = upload.mode();
    payload = upload.payload();
  }

  /** Returns a request that only sets up or reads, in the mode {@code SHA256}. */
  public static Request plain(
      Server server, String method, String target, Map<String, String> headers, byte[] body) {
    Map<String, String> all = new HashMap<>(headers);
    all.put("x-amz-content-sha256", Modes.header(Mode.SHA256, body));
    var signer = new RequestSigner(server, Instant.now(), false);
    return new Request(method, target, signer.authorize(method, target, all), body);
  }

  /** Returns a valid PutObject of nothing to a presigned URL. */
  public static Request presigned(Server server, String target) {
    SortedMap<String, String> headers = new TreeMap<>(Map.of("host", server.host));
    var signer = new RequestSigner(server, Instant.now(), false);
    return new Request(
        "PUT", signer.presign("PUT", target, headers, URL_LIFETIME), headers, new byte[0]);
  }

  Request write(Server server, String target) {
    if (!target.matches("/[!-~]*")) {
      throw new IllegalArgumentException(
          "A target is percent-encoded and begins with a slash: " + target);
    }
    Duration age = has(Forgery.EXPIRED_URL) ? URL_LIFETIME.multipliedBy(2) : Duration.ZERO;
    var signer = new RequestSigner(server, Instant.now().minus(age), Modes.isEcdsa(mode));
    if (has(Forgery.MADE_UP_SIGNATURE) || has(Forgery.MADE_UP_URL_SIGNATURE)) {
      signer.makeSignatureUp();
    }
    SortedMap<String, String> headers = new TreeMap<>(headers());
    String signedTarget = target;
    if (fault.orElse(null) instanceof Forgery forgery && Forgeries.isPresigned(forgery)) {
      headers.remove("x-amz-content-sha256", "UNSIGNED-PAYLOAD");
      headers.put("host", server.host);
      signedTarget = signer.presign("PUT", target, headers, URL_LIFETIME);
    } else {
      headers = signer.authorize("PUT", target, headers);
    }
    if (has(Forgery.UNSIGNED_HEADER) || has(Forgery.UNSIGNED_HEADER_WITH_URL)) {
      headers.put("x-amz-meta-added", "after signing");
    }
    byte[] sent = upload.payload();
    if (has(Damage.CHANGED_BYTE)) {
      sent[sent.length / 2] ^= 1;
    }
    if (Modes.isChunked(mode)) {
      writeChunks(sent, signer);
    }
    return new Request(
        "PUT", signedTarget, headers, Modes.isChunked(mode) ? body.toByteArray() : sent);
  }

  private Map<String, String> headers() {
    Map<String, String> headers = new HashMap<>();
    headers.put("x-amz-content-sha256", Modes.header(mode, hashed(Damage.WRONG_SHA256)));
    if (upload.hasContentMd5()) {
      headers.put(
          "content-md5",
          has(Damage.MALFORMED_CONTENT_MD5)
              ? MALFORMED
              : Algorithm.MD5.checksum(hashed(Damage.WRONG_CONTENT_MD5)));
    }
    if (upload.algorithm().isPresent()) {
      Algorithm algorithm = upload.algorithm().get();
      if (upload.shape.named()) {
        headers.put("x-amz-sdk-checksum-algorithm", algorithm.name());
      }
      if (upload.hasTrailer()) {
        headers.put("x-amz-trailer", algorithm.headerName());
      } else {
        headers.put(
            algorithm.headerName(),
            has(Damage.MALFORMED_CHECKSUM)
                ? MALFORMED
                : checksum(algorithm, Damage.WRONG_CHECKSUM));
      }
    }
    if (Modes.isChunked(mode)) {
      int error =
          has(Damage.DECODED_LENGTH_TOO_LONG) ? 1 : has(Damage.DECODED_LENGTH_TOO_SHORT) ? -1 : 0;
      headers.put("content-encoding", "aws-chunked");
      headers.put("x-amz-decoded-content-length", Integer.toString(payload.length + error));
    }
    return headers;
  }

  private void writeChunks(byte[] sent, RequestSigner signer) {
    for (int from = 0, to; from < payload.length; from = to) {
      to = Math.min(payload.length, from + upload.chunkSize);
      writeChunkHeader(
          Arrays.copyOfRange(payload, from, to),
          signer,
          from == 0 && has(Damage.WRONG_FIRST_CHUNK_SIGNATURE));
      body.write(sent, from, to - from);
      writeLine("");
    }
    if (has(Damage.MISSING_LAST_CHUNK)) {
      return;
    }
    writeChunkHeader(new byte[0], signer, has(Damage.WRONG_LAST_CHUNK_SIGNATURE));
    if (upload.hasTrailer() && !has(Damage.MISSING_TRAILER)) {
      Algorithm algorithm = upload.algorithm().orElseThrow();
      String line = algorithm.headerName() + ":" + checksum(algorithm, Damage.WRONG_TRAILER);
      writeLine(line);
      if (Modes.isSigned(mode)) {
        writeLine(
            "x-amz-trailer-signature:" + signer.trailer(line, has(Damage.WRONG_TRAILER_SIGNATURE)));
      }
    }
    writeLine("");
  }

  private void writeChunkHeader(byte[] data, RequestSigner signer, boolean wrong) {
    writeLine(
        Integer.toHexString(data.length)
            + (Modes.isSigned(mode) ? ";chunk-signature=" + signer.chunk(data, wrong) : ""));
  }

  private void writeLine(String text) {
    body.writeBytes((text + "\r\n").getBytes(US_ASCII));
  }

  private String checksum(Algorithm algorithm, Damage wrongIf) {
    return has(wrongIf) ? algorithm.checksum(hashed(wrongIf)) : upload.checksum().orElseThrow();
  }

  private byte[] hashed(Damage wrongIf) {
    return has(wrongIf) ? Arrays.copyOf(payload, payload.length + 1) : payload;
  }

  private boolean has(Capability kind) {
    return fault.equals(Optional.of(kind));
  }
}
