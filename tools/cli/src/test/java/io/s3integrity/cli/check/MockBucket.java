package io.s3integrity.cli.check;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import org.apache.commons.codec.digest.DigestUtils;

/** The bucket "b" of a server that can lack calls and misbehave, as real ones do. */
public final class MockBucket implements AutoCloseable {
  enum Attributes {
    LISTS_PARTS,
    COUNTS_PARTS,
    GIVES_STORED_SIZES,
    DENIED,
    NOT_IMPLEMENTED,
    SENDS_THE_OBJECT
  }

  enum PartNumber {
    HONOURED,
    HONOURED_WITHOUT_COUNT,
    IGNORED,
    NOT_IMPLEMENTED,
    KNOWS_ONE_PART
  }

  public enum Crc {
    NONE,
    WHOLE,
    COMPOSITE
  }

  public record Stored(Uploaded content, boolean isEncrypted, Crc crc) {
    String etag() {
      int count = content.parts().size();
      String plain = count == 1 ? DigestUtils.md5Hex(content.content()) : content.etag();
      return isEncrypted ? DigestUtils.md5Hex(plain) + plain.substring(32) : plain;
    }

    String checksum() {
      return isComposite() ? content.composite(Uploaded::crc32) : content.wholeCrc32();
    }

    boolean isComposite() {
      return crc == Crc.COMPOSITE && content.parts().size() > 1;
    }
  }

  /** The length may be more than the body has. */
  @SuppressWarnings("ArrayRecordComponent") // No two are compared.
  record Reply(int status, Map<String, String> headers, byte[] body, long length) {
    static Reply of(int status, String body) {
      byte[] bytes = body.getBytes(UTF_8);
      return new Reply(status, new HashMap<>(), bytes, bytes.length);
    }

    static Reply error(int status, String code) {
      return of(status, "<Error><Code>" + code + "</Code><Message>No</Message></Error>");
    }

    Reply replace(String regex, String replacement) {
      return of(status, new String(body, UTF_8).replaceAll(regex, replacement));
    }
  }

  public final NavigableMap<String, Stored> objects = new ConcurrentSkipListMap<>();

  /** Each is "list", "head", "part" or "attributes", or else the request's method. */
  final List<String> calls = new CopyOnWriteArrayList<>();

  final AtomicLong bytesSent = new AtomicLong();
  volatile Attributes attributes = Attributes.LISTS_PARTS;
  volatile PartNumber partNumber = PartNumber.HONOURED;
  volatile int pageSize = 1000;
  volatile boolean deniesChecksums;
  volatile boolean isChunked;
  public volatile String lastAuthorization;

  /** Takes a call's name and its proper reply, and gives the reply to send. */
  volatile BiFunction<String, Reply, Reply> fault = (call, reply) -> reply;

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final HttpServer server;

  static {
    System.setProperty("sun.net.httpserver.nodelay", "true");
  }

  public MockBucket() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.setExecutor(threads);
    server.createContext("/", this::serve);
    server.start();
  }

  public String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }

  private void serve(HttpExchange exchange) throws IOException {
    try (exchange) {
      Map<String, String> query = new HashMap<>();
      for (String pair :
          Objects.toString(exchange.getRequestURI().getRawQuery(), "").split("&", 0)) {
        String[] halves = pair.split("=", 2);
        query.put(halves[0], halves.length < 2 ? "" : URLDecoder.decode(halves[1], UTF_8));
      }
      String call = callOf(exchange.getRequestMethod(), query);
      calls.add(call);
      lastAuthorization = exchange.getRequestHeaders().getFirst("Authorization");
      send(exchange, fault.apply(call, reply(call, query, exchange)));
    }
  }

  private static String callOf(String method, Map<String, String> query) {
    if (method.equals("HEAD")) {
      return query.containsKey("partNumber") ? "part" : "head";
    }
    return query.containsKey("list-type")
        ? "list"
        : query.containsKey("attributes") ? "attributes" : method;
  }

  private void send(HttpExchange exchange, Reply reply) throws IOException {
    reply.headers().forEach(exchange.getResponseHeaders()::set);
    if (exchange.getRequestMethod().equals("HEAD") || reply.length() == 0) {
      exchange.sendResponseHeaders(reply.status(), -1);
      return;
    }
    exchange.getResponseHeaders().remove("Content-Length");
    exchange.sendResponseHeaders(reply.status(), isChunked ? 0 : reply.length());
    for (int at = 0, step; at < reply.body().length; at += step) {
      step = Math.min(1 << 16, reply.body().length - at);
      exchange.getResponseBody().write(reply.body(), at, step);
      bytesSent.addAndGet(step);
    }
    exchange.getResponseBody().flush();
  }

  private Reply reply(String call, Map<String, String> query, HttpExchange exchange) {
    if (call.equals("list")) {
      return page(query.getOrDefault("prefix", ""), query.getOrDefault("continuation-token", ""));
    }
    Stored object = objects.get(exchange.getRequestURI().getPath().substring("/b/".length()));
    boolean wantsChecksum = exchange.getRequestHeaders().containsKey("x-amz-checksum-mode");
    if (object == null) {
      return Reply.error(404, "NoSuchKey");
    }
    if (deniesChecksums && (wantsChecksum || call.equals("attributes"))) {
      return Reply.error(403, "AccessDenied");
    }
    String marker = exchange.getRequestHeaders().getFirst("x-amz-part-number-marker");
    return switch (call) {
      case "attributes" -> attributes(object, marker == null ? 0 : Integer.parseInt(marker));
      case "part" -> part(object, Integer.parseInt(query.get("partNumber")), wantsChecksum);
      default -> whole(object, wantsChecksum);
    };
  }

  private Reply page(String prefix, String after) {
    List<String> keys =
        objects.tailMap(after, false).keySet().stream()
            .filter(key -> key.startsWith(prefix))
            .limit(pageSize + 1L)
            .toList();
    var xml = new StringBuilder("<ListBucketResult><Name>b</Name><EncodingType>url</EncodingType>");
    xml.append(element("IsTruncated", keys.size() > pageSize));
    if (keys.size() > pageSize) {
      xml.append(element("NextContinuationToken", keys.get(pageSize - 1)));
    }
    for (String key : keys.subList(0, Math.min(pageSize, keys.size()))) {
      xml.append(
          element(
              "Contents",
              element("Key", URLEncoder.encode(key, UTF_8))
                  + element("ETag", '"' + objects.get(key).etag() + '"')
                  + element("Size", objects.get(key).content().size())));
    }
    return Reply.of(200, xml + "</ListBucketResult>");
  }

  private static Reply whole(Stored object, boolean wantsChecksum) {
    Map<String, String> headers = new HashMap<>();
    headers.put("ETag", '"' + object.etag() + '"');
    headers.put("Content-Length", "" + object.content().size());
    headers.put("x-amz-server-side-encryption", object.isEncrypted() ? "aws:kms" : "AES256");
    if (wantsChecksum && object.crc() != Crc.NONE) {
      String count = object.isComposite() ? "-" + object.content().parts().size() : "";
      headers.put("x-amz-checksum-crc32", object.checksum() + count);
      headers.put("x-amz-checksum-type", object.isComposite() ? "COMPOSITE" : "FULL_OBJECT");
    }
    return new Reply(200, headers, object.content().content(), object.content().size());
  }

  private Reply part(Stored object, int number, boolean wantsChecksum) {
    if (partNumber == PartNumber.IGNORED) {
      return whole(object, wantsChecksum);
    }
    if (partNumber == PartNumber.NOT_IMPLEMENTED) {
      return Reply.error(501, "NotImplemented");
    }
    List<byte[]> parts =
        partNumber == PartNumber.KNOWS_ONE_PART
            ? List.of(object.content().content())
            : object.content().parts();
    if (number > parts.size() || parts.get(number - 1).length == 0) {
      return Reply.error(416, "InvalidPartNumber");
    }
    byte[] part = parts.get(number - 1);
    int start = new Uploaded(parts.subList(0, number - 1)).size();
    Map<String, String> headers = whole(object, false).headers();
    headers.put("Content-Length", "" + part.length);
    headers.put(
        "Content-Range",
        "bytes " + start + "-" + (start + part.length - 1) + "/" + object.content().size());
    if (partNumber == PartNumber.HONOURED) {
      headers.put("x-amz-mp-parts-count", "" + parts.size());
    }
    if (wantsChecksum && object.isComposite()) {
      headers.put("x-amz-checksum-crc32", Uploaded.base64(Uploaded.crc32(part)));
    }
    return new Reply(206, headers, part, part.length);
  }

  private Reply attributes(Stored object, int after) {
    return switch (attributes) {
      case DENIED -> Reply.error(403, "AccessDenied");
      case NOT_IMPLEMENTED -> Reply.error(501, "NotImplemented");
      case SENDS_THE_OBJECT -> whole(object, false);
      default ->
          Reply.of(
              200,
              element(
                  "GetObjectAttributesResponse",
                  element("ETag", object.etag())
                      + element("ObjectSize", object.content().size())
                      + (object.crc() == Crc.NONE
                          ? ""
                          : element("Checksum", element("ChecksumCRC32", object.checksum())))
                      + element("ObjectParts", parts(object, after))));
    };
  }

  /** A page holds two parts. */
  private String parts(Stored object, int after) {
    List<byte[]> parts = object.content().parts();
    var xml = new StringBuilder(element("PartsCount", parts.size()));
    if (attributes != Attributes.COUNTS_PARTS) {
      xml.append(element("IsTruncated", after + 2 < parts.size()));
      for (int i = after; i < Math.min(after + 2, parts.size()); i++) {
        int overhead = attributes == Attributes.GIVES_STORED_SIZES ? 32 : 0;
        String crc = Uploaded.base64(Uploaded.crc32(parts.get(i)));
        xml.append(
            element(
                "Part",
                element("PartNumber", i + 1)
                    + element("Size", parts.get(i).length + overhead)
                    + (object.crc() == Crc.NONE ? "" : element("ChecksumCRC32", crc))));
      }
    }
    return xml.toString();
  }

  private static String element(String name, Object content) {
    return "<" + name + ">" + content + "</" + name + ">";
  }
}
