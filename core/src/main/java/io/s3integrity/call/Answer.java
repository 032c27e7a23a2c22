package io.s3integrity.call;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.internal.Require;
import io.s3integrity.internal.header.HeaderNames;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A whole response, which any server can send. Its body can be read once, and has to be closed.
 *
 * <pre>{@code
 * answer.headers().forEach(response::setHeader);
 * response.setStatus(answer.status());
 * try (InputStream body = answer.body()) {
 *   body.transferTo(response.getOutputStream());
 * }
 * }</pre>
 */
public final class Answer {
  private final int status;
  private final Map<String, String> headers;
  private final long bodyLength;
  private final InputStream body;

  Answer(int status, Map<String, String> headers, long bodyLength, InputStream body) {
    this.status = status;
    this.headers = Collections.unmodifiableMap(headers);
    this.bodyLength = bodyLength;
    this.body = body;
  }

  static Answer empty(int status, Map<String, String> headers) {
    Map<String, String> all = new LinkedHashMap<>(headers);
    if (status != 204 && status != 304) {
      all.putIfAbsent(HeaderNames.CONTENT_LENGTH, "0");
    }
    return new Answer(status, all, 0, InputStream.nullInputStream());
  }

  static Answer xml(int status, String document, Map<String, String> headers) {
    byte[] bytes = document.getBytes(UTF_8);
    Map<String, String> all = new LinkedHashMap<>(headers);
    all.put(HeaderNames.CONTENT_TYPE, "application/xml");
    all.put(HeaderNames.CONTENT_LENGTH, Integer.toString(bytes.length));
    return new Answer(status, all, bytes.length, new ByteArrayInputStream(bytes));
  }

  /**
   * Returns S3's error for whatever was thrown, as {@link IntegrityException#answerTo} finds it.
   * Log the failure if the status is 500, since that tells the client nothing.
   *
   * @param method the request's, since the answer to a HEAD has no body
   */
  public static Answer toFailure(String method, Throwable failure) {
    IntegrityException error = IntegrityException.answerTo(failure);
    Answer answer = xml(error.status(), error.toXml(), Map.of());
    return method.equals("HEAD") ? empty(answer.status, answer.headers) : answer;
  }

  /**
   * Returns this answer with one more header, such as {@code x-amz-request-id}, in place of any of
   * that name. The two share their body.
   *
   * @throws IllegalArgumentException if HTTP cannot carry the name or the value, or it is the
   *     length
   */
  public Answer with(String name, String value) {
    Require.that(!name.equalsIgnoreCase(HeaderNames.CONTENT_LENGTH), "The length is the body's");
    Map<String, String> all = new LinkedHashMap<>(headers);
    all.putAll(StoredHeaders.copyOf(Map.of(name, value)));
    return new Answer(status, all, bodyLength, body);
  }

  /** Returns the HTTP status. */
  public int status() {
    return status;
  }

  /**
   * Returns the headers, with {@code content-length} where HTTP has one, and names in lower case.
   */
  public Map<String, String> headers() {
    return headers;
  }

  /** Returns the number of bytes in {@link #body()}, which is 0 in the answer to a HEAD. */
  public long bodyLength() {
    return bodyLength;
  }

  /**
   * Returns the body. If a stored object proves damaged, the read that would complete it throws.
   * Then break the connection, since the status has gone out.
   */
  public InputStream body() {
    return body;
  }

  @Override
  public String toString() {
    return "Answer[" + status + "]";
  }
}
