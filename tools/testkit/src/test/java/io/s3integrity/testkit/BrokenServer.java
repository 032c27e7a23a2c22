package io.s3integrity.testkit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.s3integrity.chunked.SigningKey;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.SignatureMismatchException;
import io.s3integrity.http.Headers;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testkit.RawServer.Request;
import io.s3integrity.testkit.RawServer.Response;
import java.io.IOException;
import java.net.URI;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import javax.net.ServerSocketFactory;
import org.apache.commons.codec.digest.DigestUtils;

/** A store in memory with deliberate bugs. It refuses a bad head without reading the body. */
final class BrokenServer implements AutoCloseable {
  enum Bug {
    NONE,
    TRAILER_IGNORED,
    LAST_CHUNK_SIGNATURE_UNCHECKED,
    COMMIT_BEFORE_VERDICT,
    FRAMING_STORED,
    OTHER_ERROR_CODES,
    CONTENT_MD5_IGNORED,
    CHECKSUM_IGNORED_IF_NAMED,
    CHECKSUM_IGNORED_UNLESS_NAMED,
    SHA512_IGNORED,
    CRC32C_MISCOMPUTED,
    CHECKSUMS_NOT_RETURNED,
    OPAQUE_ETAGS,
    EMPTY_HMAC_REFUSED,
    PART_ETAGS_UNCHECKED,
    CONTENT_MD5_IGNORED_IN_PARTS,
    TRAILER_IGNORED_IN_PARTS,
    REFUSED_PART_KEPT,
    LARGE_BODIES_UNCHECKED,
    REFUSAL_DELETES_OBJECT,
    REFUSED_LIST_ENDS_UPLOAD,
    CONTENT_MD5_COMPARED_FIRST
  }

  /** What the server has to say before it looks at a request. */
  interface Front {
    Response answerOrNull(Request request) throws IOException, InterruptedException;
  }

  private static final UploadPolicy POLICY =
      UploadPolicy.compatible().withSigningKey(SigningKey.fromSecret("secret"));

  /** Buckets, objects and unfinished multipart uploads, by their targets. */
  final Map<String, Response> stored = new ConcurrentHashMap<>();

  final AtomicInteger requests = new AtomicInteger();
  volatile Front front = request -> null;
  private final RawServer http;
  private final Set<Bug> bugs;

  BrokenServer(Bug... bugs) throws IOException {
    this(ServerSocketFactory.getDefault(), bugs);
  }

  BrokenServer(ServerSocketFactory sockets, Bug... bugs) throws IOException {
    this.bugs = Set.of(bugs);
    http = new RawServer(sockets, this::answer);
  }

  int port() {
    return http.port();
  }

  Endpoint endpoint() {
    return Endpoint.of(URI.create("http://127.0.0.1:" + port()), "id", "secret");
  }

  /** Returns a contract that is quick to run: uploads alone, three algorithms, and no SigV4a. */
  S3Contract contract() {
    Set<Algorithm> others =
        EnumSet.complementOf(EnumSet.of(Algorithm.CRC32, Algorithm.CRC32C, Algorithm.SHA512));
    return S3Contract.of(endpoint())
        .without(others.toArray(Capability[]::new))
        .without(EnumSet.range(Feature.HEAD_OBJECT, Feature.FORMS).toArray(Capability[]::new))
        .without(Mode.STREAMING_ECDSA, Mode.STREAMING_ECDSA_TRAILER)
        .withTries(3);
  }

  private Response answer(Request request) throws IOException, InterruptedException {
    requests.incrementAndGet();
    Response early = front.answerOrNull(request);
    if (early != null) {
      return early;
    }
    try {
      return switch (request.method()) {
        case "PUT" -> put(request);
        case "POST" -> post(request);
        case "DELETE" -> {
          String inside = request.target() + "/";
          if (stored.keySet().stream().anyMatch(each -> each.startsWith(inside))) {
            yield Response.error(409, "BucketNotEmpty", "It has objects or uploads");
          }
          stored.keySet().removeIf(each -> (each + "&").startsWith(request.target() + "&"));
          yield Response.of(204, "");
        }
        default -> stored.getOrDefault(request.target(), Response.error(404, "NoSuchKey", ""));
      };
    } catch (IntegrityException e) {
      if (bugs.contains(Bug.REFUSAL_DELETES_OBJECT) && !isPart(request)) {
        stored.remove(request.target());
      }
      String prefix = bugs.contains(Bug.OTHER_ERROR_CODES) ? "Our" : "";
      return Response.of(e.status(), e.toXml().replace("<Code>", "<Code>" + prefix));
    }
  }

  private Response post(Request request) throws IOException {
    String xml = Bytes.text(request.body());
    if (request.headers().containsKey("x-amz-checksum-algorithm")) {
      return Response.error(501, "NotImplemented", "Only plain parts");
    }
    if (!request.target().endsWith("?uploads")) {
      return complete(request.target(), xml);
    }
    String id = UUID.randomUUID().toString();
    stored.put(request.target().replace("uploads", "uploadId=" + id), Response.of(200, ""));
    return Response.of(200, "<UploadId>" + id + "</UploadId>");
  }

  private Response complete(String upload, String xml) {
    if (!stored.containsKey(upload)) {
      return Response.error(404, "NoSuchUpload", "Gone");
    }
    var content = new StringBuilder();
    var md5s = new StringBuilder();
    int count = 0;
    for (Response part;
        (part = stored.get(upload + "&partNumber=" + (count + 1))) != null;
        count++) {
      if (!bugs.contains(Bug.PART_ETAGS_UNCHECKED)
          && !xml.contains('"' + part.headers().get("etag") + '"')) {
        if (bugs.contains(Bug.REFUSED_LIST_ENDS_UPLOAD)) {
          stored.remove(upload);
        }
        return Response.error(400, "InvalidPart", "Another ETag");
      }
      content.append(part.body());
      md5s.append(Bytes.text(DigestUtils.md5(part.body().getBytes(ISO_8859_1))));
    }
    String etag = DigestUtils.md5Hex(md5s.toString().getBytes(ISO_8859_1)) + "-" + count;
    stored.put(
        upload.substring(0, upload.indexOf('?')),
        new Response(200, Map.of("etag", etag), content.toString()));
    return Response.of(200, "<Result><ETag>" + etag + "</ETag></Result>");
  }

  private Response put(Request request) throws IOException {
    Map<String, String> headers = headersThatAreRead(request);
    boolean named = headers.containsKey("x-amz-sdk-checksum-algorithm");
    boolean unchecked =
        (has(request, Bug.TRAILER_IGNORED, Bug.TRAILER_IGNORED_IN_PARTS)
                && headers.containsKey("x-amz-trailer"))
            || (bugs.contains(Bug.LARGE_BODIES_UNCHECKED)
                && headers.get("content-length").length() > 6)
            || (bugs.contains(Bug.SHA512_IGNORED) && uses(request, Algorithm.SHA512))
            || bugs.contains(
                named ? Bug.CHECKSUM_IGNORED_IF_NAMED : Bug.CHECKSUM_IGNORED_UNLESS_NAMED);
    UploadPolicy policy = unchecked ? POLICY.withoutChecksumValueChecks() : POLICY;
    if (!bugs.contains(Bug.COMMIT_BEFORE_VERDICT)) {
      UploadRequest.parse("PUT", "/b/k", Headers.of(headers), policy);
    }
    byte[] wire = request.body();
    if (has(request, Bug.COMMIT_BEFORE_VERDICT, Bug.REFUSED_PART_KEPT)) {
      store(request, wire);
    }
    if (bugs.contains(Bug.CONTENT_MD5_COMPARED_FIRST)
        && !headers.containsKey("x-amz-decoded-content-length")
        && headers.containsKey("content-md5")
        && !headers.get("content-md5").equals(Algorithm.MD5.checksum(wire))) {
      return Response.error(400, "BadDigest", "The Content-MD5 differs");
    }
    byte[] payload = verify(headers, wire, policy);
    if (bugs.contains(Bug.CRC32C_MISCOMPUTED) && uses(request, Algorithm.CRC32C)) {
      return Response.error(400, "BadDigest", "The CRC32C differs");
    }
    if (bugs.contains(Bug.EMPTY_HMAC_REFUSED)
        && payload.length == 0
        && headers.get("x-amz-content-sha256").endsWith("HMAC-SHA256-PAYLOAD")) {
      return Response.error(400, "IncompleteBody", "No data");
    }
    return store(request, bugs.contains(Bug.FRAMING_STORED) ? wire : payload);
  }

  private boolean has(Request request, Bug everywhere, Bug inParts) {
    return bugs.contains(everywhere) || (bugs.contains(inParts) && isPart(request));
  }

  static boolean isPart(Request request) {
    return request.target().contains("partNumber");
  }

  private Map<String, String> headersThatAreRead(Request request) {
    Map<String, String> headers = new HashMap<>(request.headers());
    if (has(request, Bug.CONTENT_MD5_IGNORED, Bug.CONTENT_MD5_IGNORED_IN_PARTS)) {
      headers.remove("content-md5");
    }
    return headers;
  }

  private byte[] verify(Map<String, String> headers, byte[] wire, UploadPolicy policy)
      throws IOException {
    try (var body =
        UploadRequest.parse("PUT", "/b/k", Headers.of(headers), policy).open(Bytes.stream(wire))) {
      return body.readAllBytes();
    } catch (SignatureMismatchException e) {
      if (!bugs.contains(Bug.LAST_CHUNK_SIGNATURE_UNCHECKED)
          || !e.stringToSign().endsWith(DigestUtils.sha256Hex(""))) {
        throw e;
      }
      return verify(headers, wire, policy.withoutSignatureChecks());
    }
  }

  private Response store(Request request, byte[] content) {
    Map<String, String> headers = new HashMap<>();
    headers.put("etag", bugs.contains(Bug.OPAQUE_ETAGS) ? "1" : DigestUtils.md5Hex(content));
    for (Algorithm algorithm : Algorithm.values()) {
      if (uses(request, algorithm) && !bugs.contains(Bug.CHECKSUMS_NOT_RETURNED)) {
        headers.put(algorithm.headerName(), algorithm.checksum(content));
      }
    }
    stored.put(request.target(), new Response(200, headers, Bytes.text(content)));
    return new Response(200, headers, "");
  }

  static boolean uses(Request request, Algorithm algorithm) {
    return request.headers().containsKey(algorithm.headerName())
        || algorithm.headerName().equals(request.headers().get("x-amz-trailer"));
  }

  @Override
  public void close() throws IOException {
    http.close();
  }
}
