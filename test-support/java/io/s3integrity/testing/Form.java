package io.s3integrity.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;

/**
 * A POST form for the bucket "bucket", as a browser writes it. Its texts have a character for each
 * byte.
 */
public record Form(List<Map.Entry<String, String>> fields, String filename, String file) {
  public static final String BOUNDARY = "----FormBoundary7MA4YWxk";
  public static final String TYPE = "multipart/form-data; boundary=" + BOUNDARY;
  public static final String CREDENTIAL = SigV4.ACCESS_KEY + "/" + SigV4.SCOPE;

  /** What the fields of {@link #signed} need. In a policy, ' stands for a quote. */
  public static final String USUAL_CONDITIONS =
      "{'bucket':'bucket'},['starts-with','$key','up/'],{'x-amz-algorithm':'AWS4-HMAC-SHA256'},"
          + "['starts-with','$x-amz-credential',''],['starts-with','$x-amz-date','']";

  public static Form anonymous() {
    return new Form(List.of(Map.entry("key", "up/k")), "a.txt", "hello");
  }

  /**
   * Returns a form that holds at {@link SigV4#CLOCK}, and whose policy has these conditions too.
   */
  public static Form signed(String... conditions) {
    List<String> all = new ArrayList<>(List.of(USUAL_CONDITIONS));
    all.addAll(List.of(conditions));
    return withPolicy(
        "{'expiration':'2013-05-24T01:00:00Z','conditions':[" + String.join(",", all) + "]}");
  }

  public static Form withPolicy(String json) {
    return withPolicyField(base64(json));
  }

  public static Form withPolicyField(String text) {
    return anonymous()
        .plus("x-amz-algorithm", "AWS4-HMAC-SHA256")
        .plus("x-amz-credential", CREDENTIAL)
        .plus("x-amz-date", SigV4.TIME)
        .plus("policy", text)
        .plus("x-amz-signature", SigV4.sign(text, SigV4.SECRET, SigV4.SCOPE));
  }

  public static Form signedWithSigV2() {
    String policy =
        base64(
            "{'expiration':'2013-05-24T01:00:00Z','conditions':[{'bucket':'bucket'},{'key':'up/k'}]}");
    return anonymous()
        .plus("AWSAccessKeyId", SigV4.ACCESS_KEY)
        .plus("policy", policy)
        .plus("signature", SigV2.signature(policy));
  }

  public static String base64(String json) {
    return Base64.getEncoder().encodeToString(json.replace('\'', '"').getBytes(UTF_8));
  }

  public static byte[] bytes(String text) {
    return text.getBytes(ISO_8859_1);
  }

  public Form plus(String name, String value) {
    List<Map.Entry<String, String>> more = new ArrayList<>(fields);
    more.add(Map.entry(name, value));
    return new Form(more, filename, file);
  }

  public Form without(String name) {
    return new Form(
        fields.stream().filter(field -> !field.getKey().equals(name)).toList(), filename, file);
  }

  public Form with(String name, String value) {
    return without(name).plus(name, value);
  }

  public Form withFile(String content) {
    return new Form(fields, filename, content);
  }

  public Form withFilename(String name) {
    return new Form(fields, name, file);
  }

  public static String part(String disposition, String content) {
    return "--%s\r\nContent-Disposition: form-data; %s\r\n\r\n%s\r\n"
        .formatted(BOUNDARY, disposition, content);
  }

  public String beforeFile() {
    var text = new StringBuilder();
    fields.forEach(field -> text.append(part("name=\"" + field.getKey() + '"', field.getValue())));
    text.append(part("name=\"file\"; filename=\"" + filename + '"', ""));
    return text.substring(0, text.length() - 2);
  }

  public static String afterFile() {
    return "\r\n--" + BOUNDARY + "--\r\n";
  }

  public String body() {
    return beforeFile() + file + afterFile();
  }

  public Post post() {
    return Post.of(body());
  }

  /** A POST that may or may not be a good form. */
  public record Post(String target, List<String> headers, String body) {
    public static Post of(String body) {
      return new Post("/bucket", List.of("Content-Type: " + TYPE), body);
    }

    public Post to(String other) {
      return new Post(other, headers, body);
    }

    public Post as(String contentType) {
      return new Post(target, List.of("Content-Type: " + contentType), body);
    }

    public Post plus(String header) {
      List<String> more = new ArrayList<>(headers);
      more.add(header);
      return new Post(target, more, body);
    }

    public List<Map.Entry<String, String>> lines() {
      return plus("Host: h").plus("Content-Length: " + body.length()).headers.stream()
          .map(line -> line.split(": ", 2))
          .map(pair -> Map.entry(pair[0], pair[1]))
          .toList();
    }

    public String head() {
      var head = new StringBuilder("POST " + target + " HTTP/1.1\r\n");
      lines().forEach(line -> head.append(line.getKey() + ": " + line.getValue() + "\r\n"));
      return head + "\r\n";
    }

    public byte[] bytes() {
      return Form.bytes(head() + body);
    }
  }
}
