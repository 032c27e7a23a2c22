package consumer;

import static software.amazon.awssdk.services.s3.model.ChecksumAlgorithm.CRC32;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.awscore.retry.AwsRetryStrategy;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.S3ClientBuilder;
import software.amazon.awssdk.services.s3.model.ChecksumMode;
import software.amazon.awssdk.services.s3.model.CompletedPart;
import software.amazon.awssdk.services.s3.model.ObjectIdentifier;
import software.amazon.awssdk.services.s3.presigner.S3Presigner;

/**
 * Uses a server as an application would, and prints a line for each step. A step that fails or
 * loses a byte ends the program. Usage: Main URL
 */
public class Main {
  private static final String BUCKET = "application";
  private static final int PART = 5 << 20;
  private static final StaticCredentialsProvider KEYS =
      StaticCredentialsProvider.create(AwsBasicCredentials.create("test", "testsecret"));

  private final URI endpoint;
  private final S3Client s3;
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private Main(URI endpoint) {
    this.endpoint = endpoint;
    s3 = client().build();
  }

  public static void main(String[] args) throws Exception {
    var application = new Main(URI.create(args[0]));
    application.s3.createBucket(b -> b.bucket(BUCKET));
    application.puts();
    application.multipart();
    application.copy();
    application.presignedUrls();
    application.form();
    application.otherCalls();
  }

  private S3ClientBuilder client() {
    return S3Client.builder()
        .endpointOverride(endpoint)
        .region(Region.US_EAST_1)
        .credentialsProvider(KEYS)
        .overrideConfiguration(c -> c.retryStrategy(AwsRetryStrategy.doNotRetry()))
        .forcePathStyle(true);
  }

  private void puts() {
    put("default", s3);
    put("unchunked", client().serviceConfiguration(c -> c.chunkedEncodingEnabled(false)).build());
    put(
        "no-checksum",
        client().requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED).build());
  }

  private void put(String name, S3Client client) {
    for (int size : List.of(0, 1, 128 * 1024 + 1, 3 << 20)) {
      String key = name + "-" + size;
      var put =
          client.putObject(b -> b.bucket(BUCKET).key(key), RequestBody.fromBytes(bytes(size)));
      report("put", key, size, put.eTag(), put.checksumCRC32());
    }
  }

  private void multipart() {
    String key = "multipart";
    byte[] whole = bytes(PART + 1000);
    String id =
        s3.createMultipartUpload(b -> b.bucket(BUCKET).key(key).checksumAlgorithm(CRC32))
            .uploadId();
    List<CompletedPart> parts = new ArrayList<>();
    for (int from = 0; from < whole.length; from += PART) {
      int number = parts.size() + 1;
      var part =
          s3.uploadPart(
              b ->
                  b.bucket(BUCKET)
                      .key(key)
                      .uploadId(id)
                      .partNumber(number)
                      .checksumAlgorithm(CRC32),
              RequestBody.fromBytes(
                  Arrays.copyOfRange(whole, from, Math.min(from + PART, whole.length))));
      parts.add(
          CompletedPart.builder()
              .partNumber(number)
              .eTag(part.eTag())
              .checksumCRC32(part.checksumCRC32())
              .build());
    }
    var done =
        s3.completeMultipartUpload(
            b -> b.bucket(BUCKET).key(key).uploadId(id).multipartUpload(m -> m.parts(parts)));
    report("multipart", key, whole.length, parts, done.eTag(), done.checksumCRC32());
  }

  private void copy() {
    var copy =
        s3.copyObject(
            b ->
                b.sourceBucket(BUCKET)
                    .sourceKey("default-1")
                    .destinationBucket(BUCKET)
                    .destinationKey("copy"));
    report("copy", "copy", 1, copy.copyObjectResult().eTag());
  }

  private void presignedUrls() throws Exception {
    try (var presigner =
        S3Presigner.builder()
            .endpointOverride(endpoint)
            .region(Region.US_EAST_1)
            .credentialsProvider(KEYS)
            .build()) {
      Duration time = Duration.ofMinutes(5);
      URI put =
          presigner
              .presignPutObject(
                  p ->
                      p.signatureDuration(time).putObjectRequest(b -> b.bucket(BUCKET).key("link")))
              .httpRequest()
              .getUri();
      URI get =
          presigner
              .presignGetObject(
                  p ->
                      p.signatureDuration(time).getObjectRequest(b -> b.bucket(BUCKET).key("link")))
              .httpRequest()
              .getUri();
      int stored = send(HttpRequest.newBuilder(put).PUT(BodyPublishers.ofByteArray(bytes(70_000))));
      report("presigned", "link", 70_000, stored, send(HttpRequest.newBuilder(get)));
    }
  }

  private void form() throws Exception {
    HttpRequest.Builder post =
        SignedForm.post(endpoint.resolve("/" + BUCKET), BUCKET, "form", bytes(70_000));
    report("form", "form", 70_000, send(post));
  }

  private void otherCalls() throws Exception {
    int health = send(HttpRequest.newBuilder(endpoint.resolve("/healthz")));
    var deleted =
        s3.deleteObjects(
            b ->
                b.bucket(BUCKET)
                    .delete(d -> d.objects(ObjectIdentifier.builder().key("copy").build())));
    int listed = s3.listObjectsV2(b -> b.bucket(BUCKET)).keyCount();
    System.out.println(
        "health " + health + ", deleted " + deleted.deleted().size() + ", " + listed);
  }

  private int send(HttpRequest.Builder request) throws Exception {
    return http.send(request.build(), BodyHandlers.discarding()).statusCode();
  }

  /** Reads the object back, and prints what the server has said of it. */
  private void report(String step, String key, int size, Object... answers) {
    var got =
        s3.getObjectAsBytes(b -> b.bucket(BUCKET).key(key).checksumMode(ChecksumMode.ENABLED));
    if (!Arrays.equals(got.asByteArray(), bytes(size))) {
      throw new IllegalStateException(key + " came back changed");
    }
    var head = got.response();
    System.out.println(
        String.join(" ", step, key, Arrays.toString(answers), head.eTag())
            + Arrays.asList(head.checksumCRC32(), head.contentEncoding(), head.contentType()));
  }

  private static byte[] bytes(int size) {
    var bytes = new byte[size];
    new Random(size).nextBytes(bytes);
    return bytes;
  }
}
