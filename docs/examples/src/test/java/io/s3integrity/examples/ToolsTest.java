package io.s3integrity.examples;

import static io.s3integrity.ChecksumAlgorithm.CRC32;
import static io.s3integrity.ChecksumAlgorithm.SHA256;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ETag;
import io.s3integrity.file.ExpectedContent;
import io.s3integrity.file.FileComparison;
import io.s3integrity.file.FileHasher;
import io.s3integrity.file.FileJob;
import io.s3integrity.hash.Md5Lanes;
import io.s3integrity.http.Headers;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.stream.ContentId;
import io.s3integrity.stream.Digests;
import io.s3integrity.stream.FanOut;
import io.s3integrity.stream.ObservedInputStream;
import io.s3integrity.stream.RateLimit;
import io.s3integrity.stream.StreamPipe;
import io.s3integrity.stream.VerifyOnCloseInputStream;
import io.s3integrity.stream.VerifyingOutputStream;
import io.s3integrity.stream.VerifyingReadableChannel;
import io.s3integrity.stream.VerifyingWritableChannel;
import io.s3integrity.testing.Bytes;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.Hashing;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ToolsTest {
  private static final byte[] HELLO = Bytes.wire("hello");

  private final InputStream in = Bytes.stream(HELLO);
  private final ByteArrayOutputStream copy = new ByteArrayOutputStream();
  private final Checksum stored = Checksum.parse(CRC32, "NhCmhg==");
  private final Expectations expected = Expectations.builder().size(5).checksum(stored).build();
  private final ExecutorService executor = Executors.newCachedThreadPool();
  private final List<Object> log = new ArrayList<>();
  private Path file;

  @BeforeEach
  void writeFile(@TempDir Path directory) throws IOException {
    file = Files.write(directory.resolve("file"), HELLO);
  }

  @AfterEach
  void stopThreads() {
    executor.shutdownNow();
  }

  @Test
  void write() throws IOException {
    try (var out = VerifyingOutputStream.of(copy, expected)) {
      in.transferTo(out);
      log.add(out.finish().etag());
    }
    assertThat(log).hasToString("[" + DigestUtils.md5Hex(HELLO) + "]");
  }

  @Test
  void channels() throws IOException {
    WritableByteChannel destination = Channels.newChannel(copy);
    ByteBuffer buffer = ByteBuffer.allocate(8);
    try (var from = VerifyingReadableChannel.of(FileChannel.open(file), expected);
        var to = VerifyingWritableChannel.of(destination, Expectations.none())) {
      while (from.read(buffer.clear()) >= 0) {
        to.write(buffer.flip());
      }
    }
    assertThat(copy.toByteArray()).isEqualTo(HELLO);
  }

  @Test
  void digests() throws IOException {
    Map<ChecksumAlgorithm, Checksum> digests = Digests.of(file, CRC32, SHA256);
    Digests.verify(in, digests.get(CRC32), digests.get(SHA256));
    assertThat(digests).containsEntry(CRC32, stored);
  }

  @Test
  void verifyOnClose() throws IOException {
    try (var object = VerifyOnCloseInputStream.of(Files.newInputStream(file), expected)) {
      copy.write(object.readNBytes(2));
    } // reads the rest, and throws if the object is damaged
    assertThat(copy.toString(UTF_8)).isEqualTo("he");
  }

  @Test
  void contentId() throws IOException {
    ContentId id = ContentId.of(in);
    log.add(id.toShortString()); // sha256-2cf24dba5fb0
    ContentId same = ContentId.parse(id.toString());
    assertThat(same).isEqualTo(id);
    assertThat(log).containsExactly("sha256-2cf24dba5fb0");
  }

  @Test
  void observe() throws IOException {
    long size = 5;
    var watched = ObservedInputStream.of(in, size, (block, progress) -> log.add(progress.bytes()));
    var copied = ObservedInputStream.tee(watched, copy);
    assertThat(copied.readAllBytes()).isEqualTo(HELLO).isEqualTo(copy.toByteArray());
    assertThat(log).containsExactly(5L);
  }

  private static byte[] replicate(InputStream content) throws IOException {
    try (content) {
      return content.readAllBytes();
    }
  }

  @Test
  void fanOut() throws Exception {
    List<Future<byte[]>> replicas = new ArrayList<>();
    for (InputStream branch : FanOut.split(in, 3, 256 * 1024)) {
      replicas.add(executor.submit(() -> replicate(branch)));
    }
    for (Future<byte[]> replica : replicas) {
      assertThat(replica.get()).isEqualTo(HELLO);
    }
  }

  @Test
  void pipe() throws IOException {
    var pipe = StreamPipe.create(64 * 1024);
    executor.execute(() -> pipe.produce(out -> Files.copy(file, out)));
    pipe.input().transferTo(copy); // throws whatever the producer threw
    assertThat(copy.toByteArray()).isEqualTo(HELLO);
  }

  @Test
  void rateLimit() throws IOException {
    var scrubbing = RateLimit.bytesPerSecond(50 << 20);
    Digests.verify(scrubbing.limit(in), stored);
    scrubbing.stop(); // ends every stream under the limit
    assertThatThrownBy(() -> scrubbing.acquire(1)).isInstanceOf(InterruptedIOException.class);
  }

  @Test
  void files() throws IOException {
    var hasher = FileHasher.create();
    ETag etag = hasher.hashParts(file, 8 << 20).etag();
    OptionalLong partSize = hasher.findPartSize(file, etag).partSize();
    assertThat(etag).hasToString("62109206880d38a4010a98e11243924a-1");
    assertThat(partSize).hasValue(5);
    long size = 5;
    FileComparison comparison = hasher.compare(file, ExpectedContent.of(etag).withSize(size));
    boolean same = comparison.verdict() == FileComparison.Verdict.MATCH;
    assertThat(same).isTrue();
  }

  @Test
  void manyFiles() throws IOException {
    List<Path> files = List.of(file, file.resolveSibling("missing"));
    Map<Path, ETag> etags = new LinkedHashMap<>();
    List<Path> unreadable = new ArrayList<>();
    var jobs = files.stream().map(path -> FileJob.whole(path, ChecksumAlgorithm.CRC32)).toList();
    FileHasher.create()
        .hashAll(
            jobs,
            hashed -> {
              try {
                etags.put(hashed.file(), hashed.result().etag());
              } catch (IOException e) {
                unreadable.add(hashed.file());
              }
            });
    assertThat(etags).isEqualTo(Map.of(file, ETag.parse("5d41402abc4b2a76b9719d911017c592")));
    assertThat(unreadable).containsExactly(files.get(1));
  }

  @Test
  void sharedLanes() throws IOException {
    var upload =
        UploadRequest.parse(
            "PUT", "/b/k", Headers.of(Map.of("Content-Length", "5")), UploadPolicy.compatible());
    InputStream body = in;
    var payload = upload.open(body, Hashing.inLanes(Md5Lanes.shared()));
    assertThat(payload.readAllBytes()).isEqualTo(HELLO);
    assertThat(payload.result().etag()).hasToString("5d41402abc4b2a76b9719d911017c592");
  }

  @Test
  void sideBySide() throws IOException {
    var payload = VerifyingInputStream.of(in, expected, Hashing.sideBySide(executor));
    assertThat(payload.readAllBytes()).isEqualTo(HELLO);
  }
}
