package io.s3integrity.cli.check.bucket;

import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.ChecksumMode;
import software.amazon.awssdk.services.s3.model.GetObjectAttributesRequest;
import software.amazon.awssdk.services.s3.model.GetObjectAttributesResponse;
import software.amazon.awssdk.services.s3.model.HeadObjectRequest;
import software.amazon.awssdk.services.s3.model.HeadObjectResponse;
import software.amazon.awssdk.services.s3.model.ObjectAttributes;

/** The requests that are made about an object. Thread-safe. */
final class ObjectRequests {
  private static final int PARTS_IN_A_PAGE = 1000;

  private final S3Client client;
  private final String bucket;
  private volatile boolean sendsObjectsForAttributes;

  ObjectRequests(S3Client client, String bucket) {
    this.client = client;
    this.bucket = bucket;
  }

  HeadObjectResponse head(String key, boolean withChecksum) throws CallFailure {
    return send(headOf(key, withChecksum));
  }

  HeadObjectResponse headOfPart(String key, int number, boolean withChecksum) throws CallFailure {
    return send(headOf(key, withChecksum).partNumber(number));
  }

  /** Returns nothing if the server is found not to know this call. */
  Optional<GetObjectAttributesResponse> attributes(String key, long size, int afterPart)
      throws CallFailure {
    if (sendsObjectsForAttributes) {
      return Optional.empty();
    }
    GetObjectAttributesRequest request =
        GetObjectAttributesRequest.builder()
            .bucket(bucket)
            .key(key)
            .objectAttributes(
                ObjectAttributes.E_TAG,
                ObjectAttributes.OBJECT_SIZE,
                ObjectAttributes.CHECKSUM,
                ObjectAttributes.OBJECT_PARTS)
            .maxParts(PARTS_IN_A_PAGE)
            .partNumberMarker(afterPart > 0 ? afterPart : null)
            .overrideConfiguration(
                each -> each.putExecutionAttribute(DownloadGuard.OBJECT_SIZE, size))
            .build();
    try {
      GetObjectAttributesResponse response =
          CallFailure.attempt("GetObjectAttributes", () -> client.getObjectAttributes(request));
      if (Stream.of(
              response.eTag(), response.objectSize(), response.checksum(), response.objectParts())
          .allMatch(Objects::isNull)) {
        throw new CallFailure("the answer to GetObjectAttributes has no attributes");
      }
      return Optional.of(response);
    } catch (DownloadGuard.ObjectWasSent e) {
      sendsObjectsForAttributes = true;
      return Optional.empty();
    }
  }

  private HeadObjectRequest.Builder headOf(String key, boolean withChecksum) {
    var request = HeadObjectRequest.builder().bucket(bucket).key(key);
    return withChecksum ? request.checksumMode(ChecksumMode.ENABLED) : request;
  }

  private HeadObjectResponse send(HeadObjectRequest.Builder request) throws CallFailure {
    return CallFailure.attempt("HeadObject", () -> client.headObject(request.build()));
  }
}
