package io.s3integrity.download;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ChecksumType;
import io.s3integrity.ETag;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.error.S3Error;
import io.s3integrity.internal.Numbers;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.HeaderNames;
import io.s3integrity.internal.header.HeaderValues;
import io.s3integrity.internal.header.SinglePartChecksum;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.TrailingChecksum;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

/**
 * Decides which of a response's digests describe the bytes in its body. Each {@code expect} method
 * has a value compared, or returns why it cannot be.
 */
final class ResponseRules {
  private static final Optional<Unchecked> COMPARED = Optional.empty();

  private record OnlyPart(Checksum value) implements SinglePartChecksum, TrailingChecksum {
    @Override
    public Optional<Checksum> get() {
      return Optional.of(value);
    }
  }

  private final HeaderIndex headers;
  private final BodyExtent body;
  private final Optional<ETag> etag;
  private final Optional<Unchecked> whyETagIsNoMd5;
  private final Expectations.Builder expected = Expectations.builder().withoutMd5();
  private final Map<String, Unchecked> unchecked = new HashMap<>();

  ResponseRules(HeaderIndex headers, BodyExtent body, DownloadPolicy policy) {
    this.headers = headers;
    this.body = body;
    etag =
        onlyValue(HeaderNames.ETAG)
            .flatMap(ETag::tryParse)
            .filter(each -> each.kind() != ETag.Kind.ENCRYPTED);
    whyETagIsNoMd5 =
        NonDigestDetector.whyETagIsNoMd5(headers)
            .or(
                () ->
                    etag.isPresent() && policy.etagsAreMd5s()
                        ? Optional.empty()
                        : Optional.of(Unchecked.OPAQUE));
  }

  Download apply() throws IntegrityException {
    body.size().ifPresent(expected::size);
    for (String name : headers.names()) {
      for (String value : values(name)) {
        try {
          expect(name, value).ifPresent(reason -> unchecked.putIfAbsent(name, reason));
        } catch (IllegalArgumentException conflict) {
          throw contradiction(name);
        }
      }
    }
    return new Download(expected.build(), unchecked);
  }

  private Optional<Unchecked> expect(String name, String value) {
    if (name.equals(HeaderNames.ETAG)) {
      return whyETagIsNoMd5.or(body::whyNotWholeObject).or(() -> expectETag(etag.orElseThrow()));
    }
    if (name.equals(HeaderNames.CONTENT_MD5)) {
      // Stores differ in whether that of a range is the range's or the object's.
      return body.whyNotWholeObject().or(() -> expectContentMd5(value));
    }
    if (HeaderValues.isChecksumHeader(name)) {
      return expectS3Checksum(ChecksumAlgorithm.fromHeaderName(name), value);
    }
    if (NamedDigest.OF_OBJECT.contains(name)) {
      return body.whyNotWholeObject().or(() -> expectNamed(NamedDigest.parse(value)));
    }
    if (name.equals(NamedDigest.OF_BODY)) {
      return body.isTransformed()
          ? Optional.of(Unchecked.TRANSFORMED)
          : expectNamed(NamedDigest.parse(value));
    }
    // Alibaba's and Tencent's CRC is not CRC64NVME. Any other header holds no digest.
    return name.endsWith("-hash-crc64ecma") && !name.contains("-meta-")
        ? Optional.of(Unchecked.UNKNOWN_ALGORITHM)
        : Optional.empty();
  }

  private Optional<Unchecked> expectETag(ETag value) {
    if (value.kind() == ETag.Kind.SINGLE_PART) {
      expected.etag(value);
    } else if (body.knowsSizesOf(value.partCount().orElseThrow())) {
      expected.etag(value, body.partSizes());
    } else {
      // Even for -1, which MinIO also puts after random digits.
      return Optional.of(Unchecked.NEEDS_PART_SIZES);
    }
    return COMPARED;
  }

  private Optional<Unchecked> expectContentMd5(String text) {
    Optional<Checksum> md5 = HeaderValues.plainChecksum(ChecksumAlgorithm.MD5, text);
    md5.ifPresent(expected::contentMd5);
    return md5.isPresent() ? COMPARED : Optional.of(Unchecked.OPAQUE);
  }

  private Optional<Unchecked> expectNamed(NamedDigest digest) {
    if (digest.algorithm().isEmpty()) {
      return Optional.of(Unchecked.UNKNOWN_ALGORITHM);
    }
    return HeaderValues.plainChecksum(digest.algorithm().get(), digest.base64())
        .map(this::expectPlain)
        .orElse(Optional.of(Unchecked.OPAQUE));
  }

  private Optional<Unchecked> expectS3Checksum(Optional<ChecksumAlgorithm> algorithm, String text) {
    if (algorithm.isEmpty()) {
      return Optional.of(Unchecked.UNKNOWN_ALGORITHM);
    }
    Optional<Checksum> value = Checksum.tryParse(algorithm.get(), text);
    List<String> types = headers.list(HeaderNames.CHECKSUM_TYPE);
    Optional<ChecksumType> type =
        onlyValue(HeaderNames.CHECKSUM_TYPE).flatMap(HeaderValues::checksumTypeNamed);
    if (value.isEmpty() || (type.isEmpty() && !types.isEmpty())) {
      return Optional.of(Unchecked.OPAQUE);
    }
    Checksum checksum = value.get();
    boolean counted = checksum.type() == ChecksumType.COMPOSITE;
    boolean ofCompositeObject =
        type.equals(Optional.of(ChecksumType.COMPOSITE))
            && checksum.algorithm().multipartTypes().contains(ChecksumType.COMPOSITE);
    if (ofCompositeObject && !counted && isOnePartOfSeveral()) {
      return expectPlain(checksum);
    }
    return body.whyNotWholeObject()
        .or(() -> counted || ofCompositeObject ? expectComposite(checksum) : expectPlain(checksum));
  }

  /** Such a response has the part's own checksum, which has no {@code -N}. */
  private boolean isOnePartOfSeveral() {
    if (!body.isOnePart() || partCount().equals(OptionalLong.of(1))) {
      return false;
    }
    // A part is all of the object if the others are empty. Only partNumber gets the parts' count.
    return body.whyNotWholeObject().isPresent() || headers.has(HeaderNames.PARTS_COUNT);
  }

  /** Some stores leave the {@code -N} out. */
  private Optional<Unchecked> expectComposite(Checksum value) {
    long count =
        value.partCount().isPresent() ? value.partCount().getAsInt() : partCount().orElse(0);
    if (count == 1) {
      expected.trailingChecksum(value.algorithm(), new OnlyPart(value));
    } else if (body.knowsSizesOf(count)) {
      expected.checksum(value.asComposite((int) count), body.partSizes());
    } else {
      return Optional.of(Unchecked.NEEDS_PART_SIZES);
    }
    return COMPARED;
  }

  private Optional<Unchecked> expectPlain(Checksum value) {
    expected.checksum(value);
    return COMPARED;
  }

  /** Returns the number of the object's parts, from the best source that tells it. */
  private OptionalLong partCount() {
    OptionalLong stated =
        onlyValue(HeaderNames.PARTS_COUNT).map(Numbers::parse).orElse(OptionalLong.empty());
    if (stated.isPresent()) {
      return stated;
    }
    if (etag.isPresent() && (etag.get().partCount().isPresent() || whyETagIsNoMd5.isEmpty())) {
      return OptionalLong.of(etag.get().partCount().orElse(1));
    }
    return body.partSizes().isEmpty()
        ? OptionalLong.empty()
        : OptionalLong.of(body.partSizes().size());
  }

  /** Returns a header's items without repeats, which proxies make. An empty header has one. */
  private Set<String> values(String name) {
    List<String> items = headers.list(name);
    return items.isEmpty()
        ? Set.copyOf(headers.get(name).stream().toList())
        : new LinkedHashSet<>(items);
  }

  private Optional<String> onlyValue(String name) {
    Set<String> values = values(name);
    return values.size() == 1 ? values.stream().findFirst() : Optional.empty();
  }

  private InvalidHeaderException contradiction(String name) {
    return headers.refuse(
        name,
        S3Error.of(400, "BadDigest", "The response has two different digests of one algorithm."));
  }
}
