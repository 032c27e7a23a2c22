package io.s3integrity.call;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.Lines;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.object.ByteRange;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Client;
import io.s3integrity.testing.Recording;
import io.s3integrity.verify.VerifiedPayload;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.apache.commons.codec.digest.DigestUtils;

/** Requests in a line of text, and the stored values that calls make of them. */
final class Calls {
  static final S3Gate GATE =
      S3Gate.withoutAuthentication()
          .withPolicy(
              UploadPolicy.compatible().withSigningKey(SigningKey.fromSecret(Recording.SECRET)));
  static final IoFunction<Address, Optional<StoredObject>> NOTHING = address -> Optional.empty();
  static final String HELLO = "Content-Length: 5; x-amz-checksum-crc32: NhCmhg==;";
  static final String HELLO_MD5 = DigestUtils.md5Hex("hello");

  private Calls() {}

  static S3Call admit(S3Gate gate, String line, String headers) throws IntegrityException {
    String[] words = line.split(" ", 2);
    return gate.admit(words[0], words[1], Lines.headers(headers));
  }

  static <T extends S3Call> T admit(Class<T> kind, String line, String headers)
      throws IntegrityException {
    return kind.cast(admit(GATE, line, headers));
  }

  static InputStream stream(String text) {
    return Bytes.stream(Bytes.wire(text));
  }

  static VerifiedPayload drain(VerifyingInputStream payload) throws IOException {
    payload.transferTo(OutputStream.nullOutputStream());
    return payload.result();
  }

  /** Gives more than was asked for, as a file with a footer does. */
  static IoFunction<ByteRange, InputStream> content(String text) {
    return range -> stream(text.substring((int) Math.min(range.offset(), text.length())));
  }

  static StoredObject put(String text, String headers) throws IOException {
    PutCall put =
        admit(PutCall.class, "PUT /b/k", "Content-Length: " + text.length() + ";" + headers);
    return put.finish(drain(put.open(stream(text))), NOTHING);
  }

  static Optional<StoredUpload> newUpload(String headers) throws IOException {
    return Optional.of(admit(CreateUploadCall.class, "POST /b/k?uploads", headers).finish("u"));
  }

  static StoredObject part(Optional<StoredUpload> upload, String text) throws IOException {
    PartCall part =
        admit(
            PartCall.class, "PUT /b/k?uploadId=u&partNumber=1", "Content-Length: " + text.length());
    return part.finish(drain(part.open(upload, stream(text))));
  }

  /** Returns a Complete that has read a list of these parts, numbered from 1. */
  static CompleteUploadCall complete(String headers, String... parts) throws IOException {
    var xml = new StringBuilder("<CompleteMultipartUpload>");
    for (int i = 0; i < parts.length; i++) {
      xml.append(
          "<Part><PartNumber>%d</PartNumber><ETag>%s</ETag></Part>"
              .formatted(i + 1, DigestUtils.md5Hex(parts[i])));
    }
    CompleteUploadCall call = admit(CompleteUploadCall.class, "POST /b/k?uploadId=u", headers);
    call.readBody(stream(xml + "</CompleteMultipartUpload>"));
    return call;
  }

  static Client.Response received(Answer answer) throws IOException {
    try (InputStream body = answer.body()) {
      byte[] bytes = body.readAllBytes();
      assertThat(answer.bodyLength()).isEqualTo(bytes.length);
      return new Client.Response(answer.status(), answer.headers(), bytes);
    }
  }

  /** Returns what a step gives, or else its refusal. Any other exception fails the test. */
  static String outcome(Callable<?> step) throws Exception {
    try {
      return String.valueOf(step.call());
    } catch (IntegrityException e) {
      return e.status() + " " + e.code();
    }
  }
}
