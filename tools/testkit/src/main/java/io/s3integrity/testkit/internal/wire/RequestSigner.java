package io.s3integrity.testkit.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigInteger;
import java.net.URLEncoder;
import java.security.AlgorithmParameters;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.Signature;
import java.security.spec.ECGenParameterSpec;
import java.security.spec.ECParameterSpec;
import java.security.spec.ECPrivateKeySpec;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.codec.binary.Hex;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.codec.digest.HmacAlgorithms;
import org.apache.commons.codec.digest.HmacUtils;
import org.jspecify.annotations.Nullable;

/** Signs one request, and then its chunks and trailer, with SigV4 or SigV4a. */
final class RequestSigner {
  private static final DateTimeFormatter TIMESTAMP =
      DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);
  private static final int PADDED_ECDSA_LENGTH = 144;

  private final Server server;
  private final boolean ecdsa;
  private final String timestamp;
  private final String scope;
  private boolean madeUp;
  private @Nullable String previous;

  RequestSigner(Server server, Instant time, boolean ecdsa) {
    this.server = server;
    this.ecdsa = ecdsa;
    timestamp = TIMESTAMP.format(time);
    scope = timestamp.substring(0, 8) + (ecdsa ? "" : "/" + server.region) + "/s3/aws4_request";
  }

  static String algorithm(boolean ecdsa) {
    return ecdsa ? "AWS4-ECDSA-P256-SHA256" : "AWS4-HMAC-SHA256";
  }

  /** Has the request's own signature sign other text. Chunk signatures still chain from it. */
  void makeSignatureUp() {
    madeUp = true;
  }

  /** Returns the headers with the host, date and signature added. Their names are in lower case. */
  SortedMap<String, String> authorize(String method, String target, Map<String, String> given) {
    SortedMap<String, String> headers = new TreeMap<>(given);
    headers.put("host", server.host);
    headers.put("x-amz-date", timestamp);
    server.sessionToken.ifPresent(token -> headers.put("x-amz-security-token", token));
    if (ecdsa) {
      headers.put("x-amz-region-set", server.region);
    }
    headers.put(
        "authorization",
        "%s Credential=%s/%s, SignedHeaders=%s, Signature=%s"
            .formatted(
                algorithm(ecdsa),
                server.accessKeyId,
                scope,
                String.join(";", headers.keySet()),
                signRequest(method, target, headers)));
    return headers;
  }

  /** Returns the target of a SigV4 URL that signs these headers, which include the host. */
  String presign(
      String method, String target, SortedMap<String, String> headers, Duration lifetime) {
    String unsigned =
        "%s%sX-Amz-Algorithm=%s&X-Amz-Credential=%s&X-Amz-Date=%s&X-Amz-Expires=%s&X-Amz-SignedHeaders=%s"
                .formatted(
                    target,
                    target.contains("?") ? "&" : "?",
                    algorithm(false),
                    escape(server.accessKeyId + "/" + scope),
                    timestamp,
                    lifetime.toSeconds(),
                    escape(String.join(";", headers.keySet())))
            + server.sessionToken.map(token -> "&X-Amz-Security-Token=" + escape(token)).orElse("");
    return unsigned + "&X-Amz-Signature=" + signRequest(method, unsigned, headers);
  }

  /** Returns the fields by which a form says who signed it, and when. */
  Map<String, String> formFields() {
    Map<String, String> fields = new LinkedHashMap<>();
    fields.put("x-amz-algorithm", algorithm(false));
    fields.put("x-amz-credential", server.accessKeyId + "/" + scope);
    fields.put("x-amz-date", timestamp);
    server.sessionToken.ifPresent(token -> fields.put("x-amz-security-token", token));
    return fields;
  }

  String signPolicy(String base64) {
    return sign(madeUp ? "other" : base64);
  }

  /** Escapes a query parameter's value as it is signed. */
  static String escape(String value) {
    return URLEncoder.encode(value, UTF_8)
        .replace("+", "%20")
        .replace("*", "%2A")
        .replace("%7E", "~");
  }

  private String signRequest(String method, String target, SortedMap<String, String> headers) {
    previous = sign(madeUp ? "other" : stringToSign(method, target, headers));
    return previous;
  }

  String stringToSign(String method, String target, SortedMap<String, String> headers) {
    String[] pathAndQuery = (target.contains("?") ? target : target + "?").split("\\?", 2);
    String query =
        Stream.of(pathAndQuery[1].split("&"))
            .filter(each -> !each.isEmpty())
            .map(each -> each.contains("=") ? each : each + "=")
            .sorted(Comparator.comparing(each -> each.substring(0, each.indexOf('='))))
            .collect(Collectors.joining("&"));
    var lines = new StringBuilder();
    headers.forEach((name, value) -> lines.append(name + ":" + value.replaceAll(" +", " ") + "\n"));
    String canonical =
        String.join(
            "\n",
            method,
            pathAndQuery[0],
            query,
            lines,
            String.join(";", headers.keySet()),
            headers.getOrDefault("x-amz-content-sha256", "UNSIGNED-PAYLOAD"));
    return String.join("\n", algorithm(ecdsa), timestamp, scope, DigestUtils.sha256Hex(canonical));
  }

  String chunk(byte[] data, boolean wrong) {
    return next("-PAYLOAD", DigestUtils.sha256Hex("") + "\n" + DigestUtils.sha256Hex(data), wrong);
  }

  String trailer(String line, boolean wrong) {
    return next("-TRAILER", DigestUtils.sha256Hex(line + "\n"), wrong);
  }

  /** A wrong signature signs other text. Those after it chain from it, and so are right. */
  private String next(String subject, String hashes, boolean wrong) {
    String signature =
        sign(
            String.join(
                "\n",
                algorithm(ecdsa) + subject,
                timestamp,
                scope,
                previous,
                wrong ? "other" : hashes));
    previous = signature;
    return ecdsa ? signature + "*".repeat(PADDED_ECDSA_LENGTH - signature.length()) : signature;
  }

  private String sign(String text) {
    if (!ecdsa) {
      byte[] value = ("AWS4" + server.secret).getBytes(UTF_8);
      for (String step : scope.split("/", -1)) {
        value = hmac(value, step.getBytes(UTF_8));
      }
      return Hex.encodeHexString(hmac(value, text.getBytes(UTF_8)));
    }
    try {
      Signature signature = Signature.getInstance("SHA256withECDSA");
      signature.initSign(KeyFactory.getInstance("EC").generatePrivate(privateKey()));
      signature.update(text.getBytes(UTF_8));
      return Hex.encodeHexString(signature.sign());
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("This JVM cannot sign with SigV4a", e);
    }
  }

  ECPrivateKeySpec privateKey() throws GeneralSecurityException {
    AlgorithmParameters parameters = AlgorithmParameters.getInstance("EC");
    parameters.init(new ECGenParameterSpec("secp256r1"));
    ECParameterSpec curve = parameters.getParameterSpec(ECParameterSpec.class);
    byte[] key = ("AWS4A" + server.secret).getBytes(UTF_8);
    return IntStream.range(1, 128)
        .mapToObj(
            counter ->
                "\0\0\0\1"
                    + algorithm(true)
                    + "\0"
                    + server.accessKeyId
                    + (char) counter
                    + "\0\0\1\0")
        .map(input -> new BigInteger(1, hmac(key, input.getBytes(UTF_8))).add(BigInteger.ONE))
        .filter(scalar -> scalar.compareTo(curve.getOrder()) < 0)
        .map(scalar -> new ECPrivateKeySpec(scalar, curve))
        .findFirst()
        .orElseThrow();
  }

  private static byte[] hmac(byte[] key, byte[] data) {
    return new HmacUtils(HmacAlgorithms.HMAC_SHA_256, key).hmac(data);
  }
}
