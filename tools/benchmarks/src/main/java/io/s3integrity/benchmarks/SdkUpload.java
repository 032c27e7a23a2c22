package io.s3integrity.benchmarks;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.chunked.AwsChunkedEncoder;
import java.io.IOException;
import java.nio.ByteBuffer;

/** A PutObject with the headers and the framing that the AWS SDK for Java sends over HTTPS. */
final class SdkUpload {
  private static final int CHUNK = 128 * 1024;

  private static final String HEAD =
      """
      PUT /bucket/key HTTP/1.1
      Host: 127.0.0.1:9000
      amz-sdk-invocation-id: 4f1e4007-6e9e-7e82-38d3-84541de96a72
      amz-sdk-request: attempt=1; max=3
      Authorization: AWS4-HMAC-SHA256 Credential=test/20261221/us-east-1/s3/aws4_request, \
      SignedHeaders=amz-sdk-invocation-id;amz-sdk-request;content-encoding;content-length;\
      content-type;host;x-amz-content-sha256;x-amz-date;x-amz-decoded-content-length;\
      x-amz-sdk-checksum-algorithm;x-amz-trailer, \
      Signature=0af1b4f339130398e2c9017456f7b5d2e901ca693bfdcb55fa798232da273146
      Content-Encoding: aws-chunked
      Content-Length: %d
      Content-Type: application/octet-stream
      User-Agent: aws-sdk-java/2.59.7 md/io#async md/http#NettyNio ua/2.1 api/S3#2.59.x os/Linux \
      lang/java#17.0.15 md/OpenJDK_64-Bit_Server_VM#17.0.15 md/rb#b m/E,AL,N,N,Z,b,U,e
      x-amz-content-sha256: STREAMING-UNSIGNED-PAYLOAD-TRAILER
      X-Amz-Date: 20261221T095922Z
      x-amz-decoded-content-length: %d
      x-amz-sdk-checksum-algorithm: %s
      x-amz-trailer: %s

      """
          .replace("\n", "\r\n");

  private SdkUpload() {}

  static AwsChunkedEncoder framing(ChecksumAlgorithm trailer) {
    return AwsChunkedEncoder.unsigned().withChunkSize(CHUNK).withTrailer(trailer);
  }

  static ByteBuffer of(int size, ChecksumAlgorithm trailer) throws IOException {
    var payload = new Payload();
    payload.size = size;
    payload.fill();
    byte[] body = framing(trailer).encode(payload.stream()).readAllBytes();
    byte[] head =
        HEAD.formatted(body.length, size, trailer, trailer.headerName()).getBytes(US_ASCII);
    return ByteBuffer.allocateDirect(head.length + body.length).put(head).put(body).flip();
  }
}
