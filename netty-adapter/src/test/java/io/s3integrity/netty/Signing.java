package io.s3integrity.netty;

import io.s3integrity.auth.Credential;
import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.testing.SigV4;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Signed heads, and what a server needs to verify them. */
final class Signing {
  static final RequestAuthenticator AUTHENTICATOR =
      RequestAuthenticator.create().withClock(SigV4.CLOCK);
  static final KeyLookup KEYS = KeyLookup.of(SigV4.ACCESS_KEY, SigV4.SECRET);
  static final Optional<SigningKey> KEY = Optional.of(SigningKey.fromSecret(SigV4.SECRET));
  static final Credential SIGNER = new Credential(SigV4.ACCESS_KEY, Optional.empty(), SigV4.SCOPE);

  private Signing() {}

  /** Signs every header of a request whose query is in canonical form, for the host "h". */
  static String signed(String request) {
    String[] headAndBody = request.split("¦¦", 2);
    String[] lines = headAndBody[0].split("¦", -1);
    Map<String, String> headers =
        new TreeMap<>(
            Map.of(
                "host", "h", "x-amz-date", SigV4.TIME, "x-amz-content-sha256", "UNSIGNED-PAYLOAD"));
    for (int i = 1; i < lines.length; i++) {
      String[] pair = lines[i].split(":", 2);
      headers.put(pair[0].toLowerCase(Locale.ROOT), pair[1].strip());
    }
    String text =
        headers.entrySet().stream()
            .map(each -> each.getKey() + ":" + each.getValue() + "\n")
            .collect(Collectors.joining());
    String[] start = lines[0].replaceFirst(" HTTP/1.1$", "").split("[ ?]", -1);
    String canonical =
        String.join(
            "\n",
            start[0],
            start[1],
            start.length > 2 ? start[2] : "",
            text,
            String.join(";", headers.keySet()),
            headers.get("x-amz-content-sha256"));
    return "%s¦%sauthorization:%s¦¦%s"
        .formatted(
            lines[0],
            text.replace('\n', '¦'),
            SigV4.authorization(canonical, SigV4.TIME),
            headAndBody[1]);
  }
}
