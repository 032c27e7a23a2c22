package io.s3integrity.benchmarks;

import io.s3integrity.hash.Hasher;
import io.s3integrity.hash.Md5Lanes;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.Blackhole;

/** A thread for each upload, which pauses between pieces as if it waited for the network. */
@State(Scope.Thread)
public class Threads {
  @Param("32")
  public int streams;

  @Param("false")
  public boolean lanes;

  private final ExecutorService pool = Executors.newCachedThreadPool();
  private List<Callable<byte[]>> uploads = List.of();

  @Setup
  public void prepare(Payload payload, Hashes.Lanes warmedUp) {
    uploads = Stream.generate(() -> upload(payload)).limit(streams).toList();
  }

  @TearDown
  public void stop() {
    pool.shutdown();
  }

  @Benchmark
  public void md5(Blackhole results) throws InterruptedException, ExecutionException {
    for (Future<byte[]> digest : pool.invokeAll(uploads)) {
      results.consume(digest.get());
    }
  }

  private Callable<byte[]> upload(Payload payload) {
    ByteBuffer own = ByteBuffer.allocate(Payload.BUFFER).put(payload.bytes, 0, Payload.BUFFER);
    return () -> {
      Hasher md5 = lanes ? Md5Lanes.shared().newHasher() : Hasher.of(DigestUtils.getMd5Digest());
      for (int left = payload.size; left > 0; left -= Payload.BUFFER) {
        md5.update(own.clear());
        Thread.sleep(1);
      }
      return md5.digest();
    };
  }
}
