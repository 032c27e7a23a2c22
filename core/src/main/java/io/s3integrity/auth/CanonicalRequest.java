package io.s3integrity.auth;

import static io.s3integrity.internal.signing.SigningErrors.HIDDEN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.s3integrity.internal.Codecs;
import io.s3integrity.internal.signing.SigningErrors;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.commons.codec.digest.DigestUtils;

/** The text that a request's signature covers. Each of its characters stands for one byte. */
final class CanonicalRequest {
  private final String method;
  private final CanonicalTarget target;
  private final List<SignedHeaders.Line> headers;
  private final Claim claim;

  CanonicalRequest(
      String method, CanonicalTarget target, List<SignedHeaders.Line> headers, Claim claim) {
    this.method = method;
    this.target = target;
    this.headers = headers;
    this.claim = claim;
  }

  /** Reads text that has a character for each byte as UTF-8. */
  static String asUtf8(String bytes) {
    return new String(bytes.getBytes(ISO_8859_1), UTF_8);
  }

  Optional<String> absentHeader() {
    for (SignedHeaders.Line header : headers) {
      if (header.value().isEmpty()) {
        return Optional.of(header.name());
      }
    }
    return Optional.empty();
  }

  String hash() {
    return Codecs.toHex(DigestUtils.sha256(write(name -> false).getBytes(ISO_8859_1)));
  }

  byte[] withoutSecrets() {
    return write(SigningErrors::isSecret).getBytes(ISO_8859_1);
  }

  private String write(Predicate<String> hides) {
    var text = new StringBuilder(512);
    text.append(method).append('\n').append(target.path()).append('\n');
    String separator = "";
    for (Map.Entry<String, String> parameter : target.parameters()) {
      String name = parameter.getKey();
      if (!name.equals(PresignedUrl.SIGNATURE)) {
        text.append(separator).append(name).append('=');
        text.append(hides.test(name) ? HIDDEN : parameter.getValue());
        separator = "&";
      }
    }
    text.append('\n');
    for (SignedHeaders.Line header : headers) {
      text.append(header.name()).append(':');
      header.value().ifPresent(value -> text.append(hides.test(header.name()) ? HIDDEN : value));
      text.append('\n');
    }
    text.append('\n').append(claim.signedHeaders());
    return text.append('\n').append(claim.payloadHash()).toString();
  }
}
