package io.s3integrity.cli.serve;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.testing.Await;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Client;
import io.s3integrity.testing.CostlyXml;
import io.s3integrity.testing.Form;
import io.s3integrity.testing.SigV2;
import io.s3integrity.testing.SigV4;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.apache.commons.codec.binary.Hex;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The packaged server in a process with 64 MiB of heap and 64 MiB of direct memory. */
@EnabledOnOs(OS.LINUX)
class ServeIT {
  private static final byte[] MIB = Bytes.random(1 << 20, 1);
  private static final String CHUNKED = "x-amz-content-sha256: STREAMING-UNSIGNED-PAYLOAD-TRAILER";

  @TempDir Path directory;
  private Process process;
  private URI endpoint;

  @AfterEach
  void kill() throws InterruptedException {
    process.destroyForcibly().waitFor();
  }

  @Test
  void takesAHugeChunkManyUploadsAndManyAbandonedOnesWithoutLeaks() throws Exception {
    start("unlimited");
    long openAtStart = openFiles();
    upload("huge", 1024);
    download("huge", 1024);

    atOnce(
        64,
        i ->
            () -> {
              upload("k" + i, 8);
              download("k" + i, 8);
              return i;
            });

    for (int i = 0; i < 600; i++) {
      try (var client = new Client(endpoint)) {
        client.socket.setSoLinger(i % 2 == 0, 0);
        if (i % 10 == 0) {
          client.head("GET /bucket/huge", 0).readHead();
        } else {
          client.head("PUT /bucket/old", 2 << 20).write(Arrays.copyOf(MIB, 500 * i));
        }
      }
    }
    Await.until(() -> openFiles() <= openAtStart + 2 && staged().isEmpty());
    // Enough garbage and allocation for Netty to find and log any leaked buffer.
    upload("last", 128);
    download("last", 128);
    assertThat(call("GET /bucket/old").text()).isEqualTo("old");
    assertThat(Files.readAllLines(directory.resolve("log")))
        .singleElement()
        .asString()
        .contains("without authentication");
  }

  @Test
  void takesAFormOfAGibibyte() throws IOException {
    start("unlimited");
    byte[] before = Bytes.wire(Form.anonymous().beforeFile());
    byte[] after = Bytes.wire(Form.afterFile());
    try (var client = new Client(endpoint)) {
      client
          .head(
              "POST /bucket",
              before.length + (1 << 30) + after.length,
              "Content-Type: " + Form.TYPE)
          .write(before);
      for (int i = 0; i < 1024; i++) {
        client.write(MIB);
      }
      assertThat(client.write(after).read().outcome()).isEqualTo("204");
    }
    download("up/k", 1024);
  }

  @ParameterizedTest
  @CsvSource({"--sigv2, 200", "--strict, 400 InvalidRequest"})
  void takesSigV2OnlyIfItIsAskedTo(String option, String outcome) throws IOException {
    launch(
        "unlimited",
        option,
        "--authenticate",
        "--access-key=" + SigV4.ACCESS_KEY,
        "--secret-key=" + SigV4.SECRET);
    String signature =
        URLEncoder.encode(SigV2.signature("GET|||9999999999|/"), StandardCharsets.UTF_8);
    String link =
        "/?AWSAccessKeyId=" + SigV4.ACCESS_KEY + "&Expires=9999999999&Signature=" + signature;

    assertThat(call("GET " + link).outcome()).isEqualTo(outcome);
  }

  @Test
  void costlyXmlIsRefusedWithinTheHeap() throws IOException {
    start("unlimited");
    for (CostlyXml xml : CostlyXml.values()) {
      String md5 =
          "Content-MD5: " + Base64.getEncoder().encodeToString(DigestUtils.md5(xml.delete()));
      assertThat(
              List.of(
                  Client.call(endpoint, "POST /bucket/k?uploadId=u", xml.complete()).outcome(),
                  Client.call(endpoint, "POST /bucket?delete", xml.delete(), md5).outcome()))
          .as(xml.name())
          .containsOnly("400 MalformedXML");
    }
  }

  @Test
  @Timeout(120)
  void manyLongCompletesAtOnceAreToldToSlowDown() throws Exception {
    start("unlimited");
    String part = "<Part><PartNumber>1</PartNumber><ETag>e</ETag>" + " ".repeat(730) + "</Part>";
    byte[] xml =
        Bytes.wire(
            "<CompleteMultipartUpload>" + part.repeat(10_000) + "</CompleteMultipartUpload>");
    Callable<String> complete =
        () -> Client.call(endpoint, "POST /bucket/k?uploadId=u", xml).outcome();

    assertThat(atOnce(32, i -> complete))
        .contains("503 SlowDown")
        .isSubsetOf("503 SlowDown", "404 NoSuchUpload");
    assertThat(complete.call()).isEqualTo("404 NoSuchUpload");
    assertThat(call("GET /bucket/old").text()).isEqualTo("old");
    assertThat(Files.readString(directory.resolve("log"))).doesNotContain("OutOfMemory");
  }

  @Test
  void aKillInMidUploadLeavesTheOldObjectAndNothingStaged() throws Exception {
    start("unlimited");
    try (var client = new Client(endpoint)) {
      client.head("PUT /bucket/old", 2 << 20).write(MIB);
      Await.until(() -> staged().stream().anyMatch(file -> file.toFile().length() == MIB.length));
      kill();
    }
    launch("unlimited");
    assertThat(call("GET /bucket/old").text()).isEqualTo("old");
    assertThat(staged()).isEmpty();
  }

  /** A limit on file size fails a write as a full disk does, and needs no privileges. */
  @ParameterizedTest
  @ValueSource(ints = {1024 * 1024, 4 * 1024 * 1024})
  void aFullDiskGivesA500AndLeavesTheOldObject(int size) throws Exception {
    start("1024");
    assertThat(Client.call(endpoint, "PUT /bucket/old", new byte[size]).outcome())
        .isEqualTo("500 InternalError");
    assertThat(call("GET /bucket/old").text()).isEqualTo("old");
    assertThat(staged()).isEmpty();
  }

  private static <T> List<T> atOnce(int count, IntFunction<Callable<T>> tasks) throws Exception {
    ExecutorService clients = Executors.newFixedThreadPool(count);
    try {
      var together = new CyclicBarrier(count);
      List<Future<T>> running = new ArrayList<>();
      for (int i = 0; i < count; i++) {
        Callable<T> task = tasks.apply(i);
        running.add(
            clients.submit(
                () -> {
                  together.await();
                  return task.call();
                }));
      }
      List<T> results = new ArrayList<>();
      for (Future<T> each : running) {
        results.add(each.get());
      }
      return results;
    } finally {
      clients.shutdownNow();
    }
  }

  private void start(String maxFileKib) throws IOException {
    launch(maxFileKib);
    call("PUT /bucket");
    Client.call(endpoint, "PUT /bucket/old", Bytes.wire("old"));
  }

  private void launch(String maxFileKib, String... options) throws IOException {
    var builder =
        new ProcessBuilder(
            "bash",
            "-c",
            "ulimit -f " + maxFileKib + "; exec \"$@\"",
            "-",
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Xmx64m",
            "-XX:MaxDirectMemorySize=64m",
            "-Dio.netty.leakDetection.level=paranoid",
            "-Dio.netty.leakDetection.targetRecords=0",
            "-jar",
            "target/s3integrity.jar",
            "serve",
            "--port",
            "0",
            "--dir",
            directory.toString());
    builder.command().addAll(List.of(options));
    process = builder.redirectError(directory.resolve("log").toFile()).start();
    endpoint = URI.create(process.inputReader().readLine().replace("listening on ", ""));
  }

  private void upload(String key, int mibs) throws IOException {
    var crc = new CRC32();
    IntStream.range(0, mibs).forEach(i -> crc.update(MIB));
    String checksum =
        Base64.getEncoder()
            .encodeToString(ByteBuffer.allocate(4).putInt((int) crc.getValue()).array());
    long size = (long) mibs << 20;
    byte[] before = Bytes.wire(Long.toHexString(size) + "¦");
    byte[] after = Bytes.wire("¦0¦x-amz-checksum-crc32:" + checksum + "¦¦");
    try (var client = new Client(endpoint)) {
      client
          .head(
              "PUT /bucket/" + key,
              before.length + size + after.length,
              CHUNKED,
              "x-amz-trailer: x-amz-checksum-crc32",
              "x-amz-decoded-content-length: " + size)
          .write(before);
      for (int i = 0; i < mibs; i++) {
        client.write(MIB);
      }
      assertThat(client.write(after).read().outcome()).isEqualTo("200");
    }
  }

  private void download(String key, int mibs) throws IOException {
    try (var client = new Client(endpoint)) {
      Client.Response head = client.head("GET /bucket/" + key, 0).readHead();
      MessageDigest md5 = DigestUtils.getMd5Digest();
      var block = new byte[MIB.length];
      for (int i = 0; i < mibs; i++) {
        assertThat(client.in.readNBytes(block, 0, block.length)).isEqualTo(MIB.length);
        assertThat(Arrays.mismatch(block, MIB)).isNegative();
        md5.update(block);
      }
      assertThat(head.headers())
          .containsEntry("etag", '"' + Hex.encodeHexString(md5.digest()) + '"');
    }
  }

  private Client.Response call(String line) throws IOException {
    return Client.call(endpoint, line, new byte[0]);
  }

  private List<Path> staged() throws IOException {
    return list(directory.resolve("staging"));
  }

  private long openFiles() throws IOException {
    return list(Path.of("/proc/" + process.pid() + "/fd")).size();
  }

  private static List<Path> list(Path directory) throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      return files.toList();
    }
  }
}
