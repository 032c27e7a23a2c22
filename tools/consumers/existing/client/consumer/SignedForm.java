package consumer;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.codec.digest.HmacAlgorithms;
import org.apache.commons.codec.digest.HmacUtils;

/** A browser's POST form with a SigV4 policy, which the AWS SDK for Java cannot make. */
final class SignedForm {
  private static final String BOUNDARY = "the-boundary-of-the-form";

  private SignedForm() {}

  static HttpRequest.Builder post(URI url, String bucket, String key, byte[] file) {
    var before = new StringBuilder();
    fields(bucket, key)
        .forEach((name, value) -> before.append(partHead(name) + "\r\n\r\n" + value + "\r\n"));
    before.append(partHead("file") + "; filename=\"f\"\r\n\r\n");
    byte[] after = ("\r\n--" + BOUNDARY + "--\r\n").getBytes(UTF_8);
    return HttpRequest.newBuilder(url)
        .header("Content-Type", "multipart/form-data; boundary=" + BOUNDARY)
        .POST(
            BodyPublishers.concat(
                BodyPublishers.ofString(before.toString()),
                BodyPublishers.ofByteArray(file),
                BodyPublishers.ofByteArray(after)));
  }

  private static Map<String, String> fields(String bucket, String key) {
    Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);
    String time = now.toString().replaceAll("[-:]", "");
    List<String> scope = List.of(time.substring(0, 8), "us-east-1", "s3", "aws4_request");
    Map<String, String> fields = new LinkedHashMap<>();
    fields.put("key", key);
    fields.put("x-amz-algorithm", "AWS4-HMAC-SHA256");
    fields.put("x-amz-credential", "test/" + String.join("/", scope));
    fields.put("x-amz-date", time);

    var conditions = new StringBuilder("{\"bucket\":\"" + bucket + "\"}");
    fields.forEach((name, value) -> conditions.append(",{\"%s\":\"%s\"}".formatted(name, value)));
    String json =
        "{\"expiration\":\"%s\",\"conditions\":[%s]}".formatted(now.plusSeconds(300), conditions);
    String policy = Base64.getEncoder().encodeToString(json.getBytes(UTF_8));
    byte[] signingKey = "AWS4testsecret".getBytes(UTF_8);
    for (String step : scope) {
      signingKey = hmac(signingKey).hmac(step);
    }
    fields.put("policy", policy);
    fields.put("x-amz-signature", hmac(signingKey).hmacHex(policy));
    return fields;
  }

  private static String partHead(String name) {
    return "--" + BOUNDARY + "\r\nContent-Disposition: form-data; name=\"" + name + "\"";
  }

  private static HmacUtils hmac(byte[] key) {
    return new HmacUtils(HmacAlgorithms.HMAC_SHA_256, key);
  }
}
