package io.s3integrity.download;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ChecksumType;
import io.s3integrity.ETag;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.error.SizeMismatchException;
import io.s3integrity.internal.Require;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.HeaderNames;
import io.s3integrity.internal.header.HeaderValues;
import io.s3integrity.verify.Expectations;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Decides which of a response's digests describe the bytes in its body. */
final class ResponseRules {
  private static final Pattern CONTENT_RANGE =
      Pattern.compile("bytes (?:(\\d{1,18})-(\\d{1,18})|\\*)/(\\d{1,18}|\\*)");

  private final int status;
  private final HeaderIndex headers;
  private final List<Long> partSizes;
  private final Expectations.Builder expected = Expectations.builder().withoutMd5();
  private final Map<String, Unchecked> unchecked = new HashMap<>();
  private OptionalLong size = OptionalLong.empty();
  private boolean partial;

  ResponseRules(int status, HeaderIndex headers, List<Long> partSizes) {
    this.status = status;
    this.headers = headers;
    this.partSizes = List.copyOf(partSizes);
  }

  Download apply() throws IntegrityException {
    if (headers.has(HeaderNames.CONTENT_LENGTH)) {
      expectSize(
          HeaderValues.contentLength(headers)
              .orElseThrow(() -> headers.invalidValue(HeaderNames.CONTENT_LENGTH)));
    }
    if (status == 206) {
      readRange();
    }
    if (!partial && !partSizes.isEmpty()) {
      expectSize(Require.total(partSizes));
    }
    headers.get(HeaderNames.ETAG).ifPresent(this::readETag);
    for (String name : headers.names()) {
      if (HeaderValues.isChecksumHeader(name)) {
        readChecksum(name);
      }
    }
    return new Download(expected.build(), unchecked);
  }

  private void expectSize(long bytes) throws SizeMismatchException {
    if (size.orElse(bytes) != bytes) {
      throw new SizeMismatchException(bytes, size.orElseThrow());
    }
    size = OptionalLong.of(bytes);
    expected.size(bytes);
  }

  private void readRange() throws IntegrityException {
    partial = true;
    // Several ranges come as multipart/byteranges, without this header.
    Optional<String> text = headers.get(HeaderNames.CONTENT_RANGE);
    if (text.isEmpty()) {
      return;
    }
    Matcher range = CONTENT_RANGE.matcher(text.get());
    if (!range.matches()) {
      throw headers.invalidValue(HeaderNames.CONTENT_RANGE);
    }
    long length =
        range.group(1) == null
            ? 0
            : Long.parseLong(range.group(2)) - Long.parseLong(range.group(1)) + 1;
    if (length < 0) {
      throw headers.invalidValue(HeaderNames.CONTENT_RANGE);
    }
    expectSize(length);
    partial = !range.group(3).equals(Long.toString(length));
  }

  private void readETag(String text) {
    Optional<ETag> etag = ETag.tryParse(text).filter(each -> each.kind() != ETag.Kind.ENCRYPTED);
    if (isEncryptedWithOwnKey()) {
      unchecked.put(HeaderNames.ETAG, Unchecked.ENCRYPTED);
    } else if (etag.isEmpty()
        || headers.get("x-amz-storage-class").filter("EXPRESS_ONEZONE"::equals).isPresent()) {
      unchecked.put(HeaderNames.ETAG, Unchecked.OPAQUE);
    } else if (partial) {
      unchecked.put(HeaderNames.ETAG, Unchecked.PARTIAL_CONTENT);
    } else if (etag.get().kind() == ETag.Kind.SINGLE_PART) {
      expected.etag(etag.get());
    } else if (partSizes.isEmpty()) {
      // Even for -1, which MinIO also puts after random digits.
      unchecked.put(HeaderNames.ETAG, Unchecked.NEEDS_PART_SIZES);
    } else {
      expected.etag(etag.get(), partSizes);
    }
  }

  private boolean isEncryptedWithOwnKey() {
    return headers.has("x-amz-server-side-encryption-customer-algorithm")
        || headers
            .get("x-amz-server-side-encryption")
            .filter(kind -> !kind.equals("AES256"))
            .isPresent();
  }

  private void readChecksum(String name) throws InvalidHeaderException {
    Optional<ChecksumAlgorithm> algorithm = ChecksumAlgorithm.fromHeaderName(name);
    if (algorithm.isEmpty()) {
      unchecked.put(name, Unchecked.UNKNOWN_ALGORITHM);
      return;
    }
    Checksum value =
        headers
            .get(name)
            .flatMap(text -> Checksum.tryParse(algorithm.get(), text))
            .orElseThrow(() -> headers.invalidValue(name));
    boolean ofCompositeObject =
        HeaderValues.checksumType(headers).equals(Optional.of(ChecksumType.COMPOSITE))
            && algorithm.get().multipartTypes().contains(ChecksumType.COMPOSITE);
    boolean counted = value.type() == ChecksumType.COMPOSITE;
    // A piece of a composite object comes with the part's own checksum, which has no -N.
    boolean ofPart =
        ofCompositeObject && !counted && (status == 206 || headers.has(HeaderNames.PARTS_COUNT));
    if (partial && !ofPart) {
      unchecked.put(name, Unchecked.PARTIAL_CONTENT);
    } else if (ofPart || !(counted || ofCompositeObject)) {
      expected.checksum(value);
    } else if (partSizes.isEmpty()) {
      unchecked.put(name, Unchecked.NEEDS_PART_SIZES);
    } else {
      expected.checksum(counted ? value : value.asComposite(partSizes.size()), partSizes);
    }
  }
}
