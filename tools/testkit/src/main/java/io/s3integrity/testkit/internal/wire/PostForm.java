package io.s3integrity.testkit.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Writes an upload as a browser posts it: a form with a signed policy, and then the file. */
public record PostForm(PutSpec file, Variant variant) {
  /** What sets a form apart from the plainest one. */
  public enum Variant {
    PLAIN,
    EXACT_SIZE_BOUNDS,
    WRONG_CHECKSUM,
    FILE_TOO_LARGE,
    FILE_TOO_SMALL,
    MADE_UP_SIGNATURE,
    EXPIRED_POLICY,
    KEY_OUTSIDE_POLICY
  }

  private static final String BOUNDARY = "s3-contract-boundary";
  private static final Duration LIFETIME = Duration.ofHours(1);

  public Request toRequest(Bucket bucket, String keyPath) {
    var body = new ByteArrayOutputStream();
    fields(bucket, bucket.keyOf(keyPath))
        .forEach(
            (name, value) ->
                body.writeBytes((start(name) + "\r\n\r\n" + value + "\r\n").getBytes(UTF_8)));
    body.writeBytes(
        (start("file") + "; filename=\"file\"\r\nContent-Type: application/octet-stream\r\n\r\n")
            .getBytes(UTF_8));
    body.writeBytes(file.payload());
    body.writeBytes(("\r\n--" + BOUNDARY + "--\r\n").getBytes(UTF_8));
    Map<String, String> headers =
        Map.of(
            "host",
            bucket.server.host,
            "content-type",
            "multipart/form-data; boundary=" + BOUNDARY);
    return new Request("POST", bucket.path, headers, body.toByteArray());
  }

  private Map<String, String> fields(Bucket bucket, String key) {
    Instant signed = Instant.now().truncatedTo(ChronoUnit.SECONDS);
    var signer = new RequestSigner(bucket.server, signed, false);
    if (variant == Variant.MADE_UP_SIGNATURE) {
      signer.makeSignatureUp();
    }
    Map<String, String> fields = new LinkedHashMap<>();
    fields.put("key", variant == Variant.KEY_OUTSIDE_POLICY ? "another-" + key : key);
    fields.putAll(signer.formFields());
    file.algorithm()
        .ifPresent(
            algorithm -> {
              int hashed = file.size() + (variant == Variant.WRONG_CHECKSUM ? 1 : 0);
              fields.put("x-amz-checksum-algorithm", algorithm.name());
              fields.put(
                  algorithm.headerName(),
                  algorithm.checksum(Arrays.copyOf(file.payload(), hashed)));
            });
    String policy =
        policy(
            bucket.name,
            fields,
            variant == Variant.EXPIRED_POLICY ? signed.minus(LIFETIME) : signed.plus(LIFETIME));
    fields.put("key", key);
    fields.put("policy", policy);
    fields.put("x-amz-signature", signer.signPolicy(policy));
    return fields;
  }

  private String policy(String bucket, Map<String, String> fields, Instant expiration) {
    List<String> conditions = new ArrayList<>(List.of(equality("bucket", bucket)));
    fields.forEach((name, value) -> conditions.add(equality(name, value)));
    int size = file.size();
    switch (variant) {
      case EXACT_SIZE_BOUNDS -> conditions.add(sizeBounds(size, size));
      case FILE_TOO_LARGE -> conditions.add(sizeBounds(0, size - 1));
      case FILE_TOO_SMALL -> conditions.add(sizeBounds(size + 1, Integer.MAX_VALUE));
      default -> {}
    }
    String json =
        "{\"expiration\":\"%s\",\"conditions\":[%s]}"
            .formatted(expiration, String.join(",", conditions));
    return Base64.getEncoder().encodeToString(json.getBytes(UTF_8));
  }

  private static String equality(String field, String value) {
    return "{\"" + field + "\":\"" + value.replace("\\", "\\\\").replace("\"", "\\\"") + "\"}";
  }

  private static String sizeBounds(int min, int max) {
    return "[\"content-length-range\"," + min + "," + max + "]";
  }

  private static String start(String field) {
    return "--" + BOUNDARY + "\r\nContent-Disposition: form-data; name=\"" + field + "\"";
  }
}
