package io.s3integrity.auth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.Headers;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Recording;
import io.s3integrity.testing.SigV4;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;

/** A request's head as text, with no HTTP version and with ¦ between its lines. */
record Head(String text) {
  static final RequestAuthenticator AT_ITS_TIME =
      RequestAuthenticator.create().withClock(SigV4.CLOCK);
  static final KeyLookup KEYS = KeyLookup.of(SigV4.ACCESS_KEY, SigV4.SECRET);
  static final String HOST = "examplebucket.s3.amazonaws.com";
  static final String SIGNED = "host;x-amz-content-sha256;x-amz-date";

  /** This and the next are examples from AWS's guide. */
  static final Head HEADER_SIGNED =
      example(
          "GET /test.txt¦Range: bytes=0-9",
          "",
          "host;range;x-amz-content-sha256;x-amz-date",
          "f0e8bdb87c964420e857bd35b5d6ed310bd44f0170aba48dd91039c6036bdb41");

  static final Head PRESIGNED =
      new Head(
          "GET /test.txt?X-Amz-Algorithm=AWS4-HMAC-SHA256"
              + "&X-Amz-Credential=AKIAIOSFODNN7EXAMPLE%2F20130524%2Fus-east-1%2Fs3%2Faws4_request"
              + "&X-Amz-Date=20130524T000000Z&X-Amz-Expires=86400&X-Amz-SignedHeaders=host"
              + "&X-Amz-Signature=aeeed9bbccd4d02ee5c0109b86d86835f995330da4c265957d157751f604d404"
              + "¦Host: "
              + HOST);

  /** Signed by aws-crt. */
  static final Head PRESIGNED_SIGV4A =
      PRESIGNED
          .change("HMAC", "ECDSA-P256")
          .change("us-east-1%2F", "")
          .change(
              "aeeed9\\w+",
              "30440220789ca5316aee906c004ed76900e2a4e32eae0a447508e32242e69464b28f8d88022071a7e16363aeffdc20266168556af170a2b70ac7955486c4a413dd7d93d8ad0c&X-Amz-Region-Set=%2A");

  static Head example(String start, String body, String signed, String signature) {
    return new Head(
        "%s¦Host: %s¦x-amz-date: %s¦x-amz-content-sha256: %s¦Authorization: AWS4-HMAC-SHA256 Credential=%s/%s,SignedHeaders=%s,Signature=%s"
            .formatted(
                start,
                HOST,
                SigV4.TIME,
                DigestUtils.sha256Hex(body),
                SigV4.ACCESS_KEY,
                SigV4.SCOPE,
                signed,
                signature));
  }

  /**
   * Signs a GET for the canonical parts that a test spells out.
   *
   * @param more canonical header lines, which are signed ahead of the three usual ones
   */
  static Head signedAs(String sent, String path, String query, String... more) {
    var names = new StringBuilder();
    var lines = new StringBuilder();
    for (String line : more) {
      names.append(line, 0, line.indexOf(':')).append(';');
      lines.append(line).append('\n');
    }
    String hash = DigestUtils.sha256Hex("");
    lines.append("host:" + HOST + "\nx-amz-content-sha256:" + hash + "\nx-amz-date:" + SigV4.TIME);
    String canonical = String.join("\n", "GET", path, query, lines, "", names + SIGNED, hash);
    return example("GET " + sent, "", names + SIGNED, SigV4.signature(canonical, SigV4.TIME));
  }

  static Head of(Recording recording) {
    String head = Bytes.text(recording.bytes()).split("\r\n\r\n", 2)[0];
    return new Head(head.replace(" HTTP/1.1\r\n", "¦").replace("\r\n", "¦"));
  }

  static RequestAuthenticator after(String duration) {
    return AT_ITS_TIME.withClock(Clock.offset(SigV4.CLOCK, Duration.parse(duration)));
  }

  Head change(String pattern, String replacement) {
    assertThat(text).containsPattern(pattern);
    return new Head(text.replaceFirst(pattern, replacement == null ? "" : replacement));
  }

  Head plus(String line) {
    return new Head(text + "¦" + line);
  }

  String method() {
    return text.split(" ", 2)[0];
  }

  String target() {
    return text.split("¦", 2)[0].split(" ", 2)[1];
  }

  Headers headers() {
    return action ->
        Stream.of(text.split("¦"))
            .skip(1)
            .map(line -> line.split("(?<=.):", 2))
            .forEach(pair -> action.accept(pair[0], pair[1]));
  }

  Optional<VerifiedSignature> verify(RequestAuthenticator authenticator, KeyLookup keys)
      throws IntegrityException {
    return authenticator.verify(method(), target(), headers(), keys);
  }

  IntegrityException refusal(RequestAuthenticator authenticator) {
    return catchThrowableOfType(IntegrityException.class, () -> verify(authenticator, KEYS));
  }

  String outcome() {
    return outcome(AT_ITS_TIME, KEYS);
  }

  String outcome(RequestAuthenticator authenticator, KeyLookup keys) {
    try {
      return verify(authenticator, keys).isPresent() ? "verified" : "anonymous";
    } catch (IntegrityException e) {
      return e.status() + " " + e.code();
    }
  }
}
