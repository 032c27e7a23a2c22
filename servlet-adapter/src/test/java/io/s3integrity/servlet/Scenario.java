package io.s3integrity.servlet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.s3integrity.servlet.ScenarioServlet.Plan;
import io.s3integrity.servlet.ScenarioServlet.Reading;
import io.s3integrity.servlet.ScenarioServlet.Route;
import io.s3integrity.servlet.ScenarioServlet.Writing;
import io.s3integrity.testing.Bytes;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.zip.CRC32;
import org.apache.commons.codec.digest.DigestUtils;

/** One upload, and the application that takes it. */
record Scenario(
    Container container,
    Protocol protocol,
    boolean hasLength,
    Form form,
    int size,
    int pieceSize,
    int pauseMillis,
    OtherFilter before,
    OtherFilter after,
    Plan plan) {

  /** What the request declares of its payload. */
  enum Form {
    NO_DIGEST,
    CHECKSUM,
    AWS_CHUNKED,
    AWS_CHUNKED_WITHOUT_A_SIZE
  }

  private static final List<OtherFilter> HARMLESS =
      List.of(
          OtherFilter.NONE,
          OtherFilter.NONE,
          OtherFilter.SETS_A_HEADER,
          OtherFilter.SETS_A_LARGE_BUFFER,
          OtherFilter.WRAPS,
          OtherFilter.REPLAYS);

  /** Draws until the parts make a program that the servlet API allows. */
  static Scenario draw(Random random) {
    while (true) {
      var scenario =
          new Scenario(
              any(random, Container.ofThisApi()),
              any(random, List.of(Protocol.values())),
              random.nextInt(3) == 0,
              random.nextBoolean() ? Form.NO_DIGEST : any(random, List.of(Form.values())),
              any(random, List.of(0, 6, 16_384, 48_000, 48_000)),
              any(random, List.of(5000, 16_384)),
              any(random, List.of(0, 0, 2)),
              any(random, HARMLESS),
              any(random, HARMLESS),
              new Plan(
                  random.nextInt(3) == 0 ? Route.DIRECT : any(random, List.of(Route.values())),
                  any(random, List.of(Reading.values())),
                  any(random, List.of(Writing.values())),
                  random.nextBoolean(),
                  random.nextBoolean()));
      if (scenario.isLegal()) {
        return scenario;
      }
    }
  }

  private static <T> T any(Random random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private boolean isLegal() {
    Route route = plan.route();
    Reading reading = plan.reading();
    boolean isAsync = reading.listens() || reading == Reading.ON_ANOTHER_THREAD;
    boolean dispatches = route.name().contains("DISPATCH");
    boolean replays = before == OtherFilter.REPLAYS || after == OtherFilter.REPLAYS;
    // Without arguments, startAsync drops a filter's wrapper, and with it the body that it holds.
    boolean dropsWrappers = dispatches && route != Route.DISPATCH_WITH_ITS_REQUEST;
    if ((replays && (reading.listens() || reading == Reading.AS_TEXT || dropsWrappers))
        || (isAsync && route == Route.INCLUDE)) {
      return false;
    }
    // A response that is complete before the read lets the client go, and the servlet then fails.
    boolean mayEndEarly = plan.writesFirst() && (isAsync || size == 0 || replays);
    return switch (plan.writing()) {
      case RESET_AND_LONG_BODY -> route != Route.INCLUDE;
      case BODY_WITH_A_LENGTH -> !mayEndEarly;
      case SUCCESS_AS_AN_ERROR -> !mayEndEarly && !isAsync && !dispatches;
      case REDIRECT -> !plan.writesFirst() && reading != Reading.NOTHING;
      default -> true;
    };
  }

  /** Text that only UTF-8 reads right. */
  byte[] payload() {
    var text = new StringBuilder();
    new Random(size).ints(size / 2, 0xC0, 0x7FF).forEach(text::appendCodePoint);
    return text.toString().getBytes(UTF_8);
  }

  List<String> toStore(Protocol.Put asSeen) {
    byte[] bytes = Bytes.join(asSeen.pieces());
    return plan.reading() == Reading.NOTHING ? List.of() : List.of(DigestUtils.md5Hex(bytes));
  }

  /** The one exception, which the manual names. */
  boolean isRefusedThoughGood() {
    return container == Container.UNDERTOW
        && before == OtherFilter.REPLAYS
        && size == 0
        && !hasLength
        && form == Form.NO_DIGEST;
  }

  boolean isChunked() {
    return form == Form.AWS_CHUNKED || form == Form.AWS_CHUNKED_WITHOUT_A_SIZE;
  }

  /** The payload as a servlet without the filter can take it. */
  Protocol.Put plain() {
    return put(Map.of(), payload());
  }

  Protocol.Put whole() {
    return declaring(payload(), payload());
  }

  Protocol.Put damaged() {
    return size == 0
        ? declaring(new byte[1], payload())
        : declaring(payload(), Bytes.flip(payload(), size - 1));
  }

  /** Stops after this many sixths of the body, and without a length even after all of it. */
  Protocol.Put cut(int sixths, Protocol.End end) {
    Protocol.Put whole = whole();
    byte[] body = Bytes.join(whole.pieces());
    int length = Math.min(body.length * sixths / 6, body.length - (hasLength ? 1 : 0));
    return new Protocol.Put(
        whole.target(), whole.headers(), Bytes.split(Arrays.copyOf(body, length), pieceSize), end);
  }

  private Protocol.Put declaring(byte[] meant, byte[] sent) {
    var crc = new CRC32();
    crc.update(meant);
    String checksum =
        Base64.getEncoder()
            .encodeToString(ByteBuffer.allocate(4).putInt((int) crc.getValue()).array());
    if (!isChunked()) {
      return put(form == Form.CHECKSUM ? Map.of("x-amz-checksum-crc32", checksum) : Map.of(), sent);
    }
    Map<String, String> headers = new TreeMap<>();
    headers.put("x-amz-content-sha256", "STREAMING-UNSIGNED-PAYLOAD-TRAILER");
    headers.put("x-amz-trailer", "x-amz-checksum-crc32");
    if (form == Form.AWS_CHUNKED) {
      headers.put("x-amz-decoded-content-length", Integer.toString(size));
    }
    var body = new StringBuilder();
    for (byte[] chunk : Bytes.split(sent, 9000)) {
      body.append("%x\r\n%s\r\n".formatted(chunk.length, Bytes.text(chunk)));
    }
    body.append("0\r\nx-amz-checksum-crc32:" + checksum + "\r\n\r\n");
    return put(headers, body.toString().getBytes(ISO_8859_1));
  }

  private Protocol.Put put(Map<String, String> declared, byte[] body) {
    Map<String, String> headers = new TreeMap<>(declared);
    headers.putIfAbsent("x-amz-content-sha256", "UNSIGNED-PAYLOAD");
    if (hasLength) {
      headers.put("content-length", Integer.toString(body.length));
    }
    return new Protocol.Put(
        "/b/k?x-q=1", headers, Bytes.split(body, pieceSize), Protocol.End.CLEANLY);
  }
}
