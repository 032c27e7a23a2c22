package io.s3integrity.servlet;

import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Client;
import java.io.IOException;
import java.net.SocketException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs a class's tests once on each container. */
@Tag("slow")
@ParameterizedClass
@MethodSource("io.s3integrity.servlet.Container#ofThisApi")
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class OnEachContainer {
  static final String HELLO_CRC = "x-amz-checksum-crc32: NhCmhg==";
  static final String HELLO_ETAG = "\"5d41402abc4b2a76b9719d911017c592\"";
  private static final Pattern EXPECTS_100 = Pattern.compile("(?im)^expect: 100-continue");
  static final Application APP = new Application();

  @TempDir static Path scratch;
  private static Container.Running running;

  @Parameter Container container;
  final List<byte[]> stored = new CopyOnWriteArrayList<>();

  @BeforeParameterizedClassInvocation
  static void start(Container container) throws Exception {
    running = container.start(APP, scratch);
  }

  @AfterParameterizedClassInvocation
  static void stop() throws Exception {
    running.stop().close();
  }

  @BeforeEach
  void reset() {
    APP.reset();
    APP.servlet = Style.BLOCKING.storingIn(stored::add);
  }

  static URI endpoint() {
    return running.endpoint();
  }

  static Client.Response put(String body, String... headers) throws IOException {
    return Client.call(endpoint(), "PUT /b/k", Bytes.wire(body), headers);
  }

  static Client.Response send(byte[] request) throws IOException {
    try (var client = new Client(endpoint())) {
      try {
        client.write(request);
      } catch (SocketException e) {
        // Tomcat 11 may close on a refused client that expects a 100, whose answer has come by
        // then.
        if (!EXPECTS_100.matcher(Bytes.text(request)).find()) {
          throw e;
        }
      }
      return client.read();
    }
  }

  List<String> storedTexts() {
    return stored.stream().map(Bytes::text).toList();
  }
}
