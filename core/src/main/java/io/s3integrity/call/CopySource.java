package io.s3integrity.call;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.internal.RequestTarget;
import io.s3integrity.internal.header.HeaderNames;
import io.s3integrity.internal.header.S3Errors;
import io.s3integrity.object.ByteRange;
import io.s3integrity.object.CheckedRead;
import io.s3integrity.object.Preconditions;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;

/** The object that a copy or a part copy reads, as {@code x-amz-copy-source} names it. */
final class CopySource {
  private static final String VERSION = "versionId=";

  private final CallHead head;
  private final Address address;

  CopySource(CallHead head) throws IntegrityException {
    this.head = head;
    if (head.index.lines(HeaderNames.COPY_SOURCE).size() > 1) {
      throw invalid("A copy has one source.");
    }
    // Unlike in a request's path, S3's recordings leave no doubt that a plus is a space here.
    String[] pathAndQuery =
        head.index.get(HeaderNames.COPY_SOURCE).orElseThrow().replace('+', ' ').split("\\?", 2);
    String path = decode(pathAndQuery[0]);
    String[] names = (path.startsWith("/") ? path.substring(1) : path).split("/", 2);
    if (names[0].startsWith("arn:")) {
      throw head.index.refuse(
          HeaderNames.COPY_SOURCE, S3Errors.notImplemented(HeaderNames.COPY_SOURCE));
    }
    if (names[0].isEmpty()) {
      throw invalid("Invalid copy source bucket name");
    }
    String key =
        Addressing.key(names.length < 2 ? "" : names[1])
            .orElseThrow(() -> invalid("Invalid copy source object key"));
    address =
        head.addressing.address(
            names[0],
            key,
            pathAndQuery.length < 2 ? Optional.empty() : Optional.of(versionIn(pathAndQuery[1])));
  }

  /** To ignore the rest of a key whose question mark was not escaped would copy another object. */
  private String versionIn(String query) throws InvalidHeaderException {
    if (!query.startsWith(VERSION) || query.contains("&")) {
      throw invalid("Unsupported copy source parameter.");
    }
    return decode(query.substring(VERSION.length()));
  }

  private String decode(String text) throws InvalidHeaderException {
    return RequestTarget.decode(text).orElseThrow(() -> invalid("Invalid copy source encoding"));
  }

  private InvalidHeaderException invalid(String message) {
    return head.index.refuse(
        HeaderNames.COPY_SOURCE,
        S3Errors.invalidArgument(
            message,
            HeaderNames.COPY_SOURCE,
            head.index.get(HeaderNames.COPY_SOURCE).orElseThrow()));
  }

  Address address() {
    return address;
  }

  void checkConditions(StoredObject source) throws IntegrityException {
    Preconditions.checkCopySource(head.headers, source.record().etag(), source.lastModified());
  }

  /** Checks the stored bytes on the way, or damage to them would get new and valid digests. */
  VerifyingInputStream open(
      CheckedRead read, IoFunction<ByteRange, InputStream> content, Expectations ofCopy)
      throws IOException {
    return VerifyingInputStream.of(StoredRangeStream.open(read, content), ofCopy, head.hashing());
  }
}
