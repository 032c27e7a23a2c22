package io.s3integrity.cli.check.bucket;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.cli.values.StatedDigests;
import io.s3integrity.cli.values.StatedDigests.ETagKind;
import io.s3integrity.download.Download;
import io.s3integrity.download.Unchecked;
import io.s3integrity.http.Headers;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.stream.Stream;
import software.amazon.awssdk.core.SdkPojo;
import software.amazon.awssdk.services.s3.model.HeadObjectResponse;

/** Reads ETags and checksums from the SDK's responses, whose fields have S3's names. */
final class ResponseDigests {
  private ResponseDigests() {}

  static Optional<Checksum> checksumIn(SdkPojo response) {
    return Stream.of(ChecksumAlgorithm.values())
        .flatMap(
            algorithm ->
                field(response, algorithm.xmlElement())
                    .flatMap(text -> Checksum.tryParse(algorithm, text))
                    .stream())
        .findFirst();
  }

  static StatedDigests withChecksumOf(
      SdkPojo response, StatedDigests digests, OptionalInt partCount) {
    return checksumIn(response)
        .map(value -> digests.withChecksum(value, field(response, "ChecksumType"), partCount))
        .orElse(digests);
  }

  /** The library knows the headers by which each store shows that an ETag is no MD5. */
  static ETagKind kindOfETag(HeadObjectResponse head) throws IOException {
    var headers = new TreeMap<String, List<String>>(String.CASE_INSENSITIVE_ORDER);
    headers.putAll(head.sdkHttpResponse().headers());
    // With a length of 0, the digests would be judged too.
    headers.remove("Content-Length");
    Unchecked why = Download.parse(200, Headers.ofLists(headers)).unchecked().get("etag");
    return why == Unchecked.ENCRYPTED
        ? ETagKind.ENCRYPTED
        : why == Unchecked.OPAQUE ? ETagKind.OPAQUE : ETagKind.MD5;
  }

  private static Optional<String> field(SdkPojo response, String name) {
    return response.sdkFields().stream()
        .filter(field -> name.equals(field.memberName()))
        .flatMap(field -> Stream.ofNullable(field.getValueOrDefault(response)))
        .map(Object::toString)
        .findFirst();
  }
}
