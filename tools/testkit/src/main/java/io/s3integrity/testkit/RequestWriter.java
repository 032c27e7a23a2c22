package io.s3integrity.testkit;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Writes an upload's headers and body, with or without one fault. */
final class RequestWriter {
  private static final String MALFORMED = "YWJj";

  private final Upload upload;
  private final Optional<Damage> damage;
  private final Mode mode;
  private final byte[] payload;
  private final byte[] otherContent;
  private final ByteArrayOutputStream body = new ByteArrayOutputStream();

  RequestWriter(Upload upload, Optional<Damage> damage) {
    this.upload = upload;
    this.damage = damage;
    mode = upload.mode();
    payload = upload.payload();
    otherContent = Arrays.copyOf(payload, payload.length + 1);
  }

  SignedRequest write(Endpoint endpoint, String target) {
    if (!target.matches("/[!-~]*")) {
      throw new IllegalArgumentException(
          "A target is percent-encoded and begins with a slash: " + target);
    }
    var signer = new Signer(endpoint, Instant.now(), mode.isEcdsa());
    Map<String, String> headers = signer.authorize("PUT", target, headers());
    byte[] sent = upload.payload();
    if (has(Damage.CHANGED_BYTE)) {
      sent[sent.length / 2] ^= 1;
    }
    if (mode.isChunked()) {
      writeChunks(sent, signer);
    }
    return new SignedRequest("PUT", target, headers, mode.isChunked() ? body.toByteArray() : sent);
  }

  private Map<String, String> headers() {
    Map<String, String> headers = new HashMap<>();
    headers.put("x-amz-content-sha256", mode.header(hashed(Damage.WRONG_SHA256)));
    if (upload.hasContentMd5()) {
      headers.put(
          "content-md5",
          has(Damage.MALFORMED_CONTENT_MD5)
              ? MALFORMED
              : Algorithm.MD5.checksum(hashed(Damage.WRONG_CONTENT_MD5)));
    }
    if (upload.algorithm().isPresent()) {
      Algorithm algorithm = upload.algorithm().get();
      headers.put("x-amz-sdk-checksum-algorithm", algorithm.name());
      if (upload.hasTrailer()) {
        headers.put("x-amz-trailer", algorithm.headerName());
      } else {
        headers.put(
            algorithm.headerName(),
            has(Damage.MALFORMED_CHECKSUM)
                ? MALFORMED
                : algorithm.checksum(hashed(Damage.WRONG_CHECKSUM)));
      }
    }
    if (mode.isChunked()) {
      int error =
          has(Damage.DECODED_LENGTH_TOO_LONG) ? 1 : has(Damage.DECODED_LENGTH_TOO_SHORT) ? -1 : 0;
      headers.put("content-encoding", "aws-chunked");
      headers.put("x-amz-decoded-content-length", Integer.toString(payload.length + error));
    }
    return headers;
  }

  private void writeChunks(byte[] sent, Signer signer) {
    for (int from = 0, to; from < payload.length; from = to) {
      to = Math.min(payload.length, from + upload.form.chunkSize());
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
      String line = algorithm.headerName() + ":" + algorithm.checksum(hashed(Damage.WRONG_TRAILER));
      writeLine(line);
      if (mode.isSigned()) {
        writeLine(
            "x-amz-trailer-signature:" + signer.trailer(line, has(Damage.WRONG_TRAILER_SIGNATURE)));
      }
    }
    writeLine("");
  }

  private void writeChunkHeader(byte[] data, Signer signer, boolean wrong) {
    writeLine(
        Integer.toHexString(data.length)
            + (mode.isSigned() ? ";chunk-signature=" + signer.chunk(data, wrong) : ""));
  }

  private void writeLine(String text) {
    body.writeBytes((text + "\r\n").getBytes(US_ASCII));
  }

  private byte[] hashed(Damage wrongIf) {
    return has(wrongIf) ? otherContent : payload;
  }

  private boolean has(Damage kind) {
    return damage.equals(Optional.of(kind));
  }
}
