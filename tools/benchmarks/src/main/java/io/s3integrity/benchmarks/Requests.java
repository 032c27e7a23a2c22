package io.s3integrity.benchmarks;

import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.call.Answer;
import io.s3integrity.call.PutCall;
import io.s3integrity.call.S3Gate;
import io.s3integrity.chunked.AwsChunkedEncoder;
import io.s3integrity.hash.Md5Lanes;
import io.s3integrity.http.Headers;
import io.s3integrity.http.Operation;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.object.IntegrityRecord;
import io.s3integrity.object.WriteConditions;
import io.s3integrity.verify.Hashing;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/**
 * An upload with a trailing CRC32 as a blocking server takes it, from its headers to the
 * response's.
 */
@State(Scope.Thread)
public class Requests {
  private static final UploadPolicy POLICY = UploadPolicy.compatible();

  private static final S3Gate GATE = S3Gate.withoutAuthentication().withDomains("localhost");

  @Param("false")
  public boolean lanes;

  private final Map<String, String> headers = new LinkedHashMap<>();
  private byte[] wire = new byte[0];

  @Setup
  public void encode(Payload payload, Hashes.Lanes warmedUp) throws IOException {
    AwsChunkedEncoder encoder = AwsChunkedEncoder.unsigned().withTrailer(ChecksumAlgorithm.CRC32);
    headers.put("Host", "localhost");
    headers.put("X-Amz-Date", Pipelines.SEED.timestamp());
    headers.put("Authorization", Pipelines.AUTHORIZATION);
    headers.putAll(encoder.headers(payload.size));
    wire = encoder.encode(payload.stream()).readAllBytes();
  }

  @Benchmark
  public Map<String, String> upload() throws IOException {
    var upload = UploadRequest.parse("PUT", "/bucket/key", Headers.of(headers), POLICY);
    Hashing hashing = lanes ? Hashing.inLanes(Md5Lanes.shared()) : Hashing.inline();
    try (var body = upload.open(new ByteArrayInputStream(wire), hashing)) {
      body.transferTo(OutputStream.nullOutputStream());
      return upload.responseHeaders(body.result());
    }
  }

  @Benchmark
  public long uploadAsSent() throws IOException {
    var upload =
        UploadRequest.parseAsSent("PUT", "/bucket/key", Headers.of(headers), POLICY).orElseThrow();
    try (var body = upload.asSent(new ByteArrayInputStream(wire))) {
      return body.transferTo(OutputStream.nullOutputStream());
    }
  }

  @Benchmark
  public Answer uploadThroughGate(Blackhole storage) throws IOException {
    var put = (PutCall) GATE.admit("PUT", "/bucket/key", Headers.of(headers));
    try (var body = put.open(new ByteArrayInputStream(wire))) {
      body.transferTo(OutputStream.nullOutputStream());
      storage.consume(put.finish(body.result(), address -> Optional.empty()));
      return put.answer();
    }
  }

  /** The calls that a host without a gate needs for the same checks. It keeps no metadata. */
  @Benchmark
  public Map<String, String> uploadThroughPieces(Blackhole storage) throws IOException {
    Headers read = Headers.ofRequest("/bucket/key", Headers.of(headers));
    storage.consume(Operation.callName("PUT", "/bucket/key", read));
    storage.consume(UploadRequest.pathOf("/bucket/key"));
    var upload = UploadRequest.parse("PUT", "/bucket/key", read, POLICY);
    var conditions = WriteConditions.ofPut(read, POLICY.profile());
    try (var body = upload.open(new ByteArrayInputStream(wire))) {
      body.transferTo(OutputStream.nullOutputStream());
      conditions.check("key", Optional.empty());
      storage.consume(IntegrityRecord.of(upload, body.result()));
      return upload.responseHeaders(body.result());
    }
  }
}
