package io.s3integrity.verify;

import static java.util.Objects.requireNonNull;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ETag;
import io.s3integrity.error.ContentMd5MismatchException;
import io.s3integrity.error.ETagMismatchException;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.MalformedTrailerException;
import io.s3integrity.error.Sha256MismatchException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** Compares a payload with its expectations, in the order in which S3 reports faults. */
final class ExpectationChecker {
  private ExpectationChecker() {}

  static VerifiedPayload reach(Expectations expected, long size, DigestSet hashed)
      throws IntegrityException {
    Map<ChecksumAlgorithm, Checksum> digests = hashed.digests();
    Set<Check> checks = EnumSet.noneOf(Check.class);
    checkSize(expected, size, checks);
    // A malformed trailer is reported before any mismatch.
    List<Checksum> trailing = readTrailers(expected);
    checkContentDigests(expected, digests, checks);
    checkETag(expected, hashed, checks);
    compare(expected, expected.checksums, digests, Check.CHECKSUM, checks);
    checkComposites(expected, hashed, checks);
    checkOnlyPart(expected, digests, checks);
    compare(expected, trailing, digests, Check.TRAILING_CHECKSUM, checks);

    ETag etag = expected.suppliedETag == null ? expected.etag : expected.suppliedETag;
    if (etag == null && expected.md5Wanted) {
      etag = ETag.fromMd5(requireNonNull(digests.get(ChecksumAlgorithm.MD5)));
    }
    long actualSize = expected.actualSize == null ? size : expected.actualSize;
    return new VerifiedPayload(size, actualSize, etag, digests, checks);
  }

  private static void checkSize(Expectations expected, long size, Set<Check> checks)
      throws IntegrityException {
    if (expected.size != null) {
      if (expected.size != size) {
        throw expected.mismatch(expected.size, size);
      }
      checks.add(Check.SIZE);
    }
    expected.checkBounds(size);
    if (expected.minSize > 0 || expected.maxSize().isPresent()) {
      checks.add(Check.SIZE_BOUNDS);
    }
  }

  private static List<Checksum> readTrailers(Expectations expected) throws IntegrityException {
    if (expected.trailers.isEmpty()) {
      return List.of();
    }
    List<Checksum> values = new ArrayList<>(expected.trailers.size());
    for (Expectations.Trailer trailer : expected.trailers) {
      Optional<Checksum> value = trailer.source().get();
      if (!hasAlgorithm(value.map(List::of).orElse(expected.checksums), trailer.algorithm())) {
        throw new MalformedTrailerException("no " + trailer.algorithm() + " trailer arrived");
      }
      value.ifPresent(values::add);
    }
    return values;
  }

  private static boolean hasAlgorithm(List<Checksum> checksums, ChecksumAlgorithm algorithm) {
    for (Checksum each : checksums) {
      if (each.algorithm() == algorithm) {
        return true;
      }
    }
    return false;
  }

  private static void checkContentDigests(
      Expectations expected, Map<ChecksumAlgorithm, Checksum> digests, Set<Check> checks)
      throws IntegrityException {
    if (expected.contentSha256 != null) {
      String actual = requireNonNull(digests.get(ChecksumAlgorithm.SHA256)).toHex();
      if (!actual.equalsIgnoreCase(expected.contentSha256)) {
        throw expected.mismatch(new Sha256MismatchException(expected.contentSha256, actual));
      }
      checks.add(Check.CONTENT_SHA256);
    }
    if (expected.contentMd5 != null) {
      Checksum declared = expected.contentMd5.value();
      Checksum actual = requireNonNull(digests.get(ChecksumAlgorithm.MD5));
      if (!actual.equals(declared)) {
        String text = Objects.requireNonNullElseGet(expected.contentMd5.asSent(), declared::toHex);
        throw expected.mismatch(new ContentMd5MismatchException(declared, text, actual));
      }
      checks.add(Check.CONTENT_MD5);
    }
  }

  private static void checkETag(Expectations expected, DigestSet hashed, Set<Check> checks)
      throws IntegrityException {
    if (expected.etag != null) {
      ETag actual =
          ETag.fromMd5(
              expected.etagParts == null
                  ? hashed.digest(ChecksumAlgorithm.MD5).orElseThrow()
                  : hashed.digest(expected.etagParts));
      if (!actual.equals(expected.etag)) {
        throw expected.mismatch(new ETagMismatchException(expected.etag, actual));
      }
      checks.add(Check.ETAG);
    }
  }

  private static void checkComposites(Expectations expected, DigestSet hashed, Set<Check> checks)
      throws IntegrityException {
    for (Expectations.Composite composite : expected.composites) {
      Checksum actual = hashed.digest(composite);
      if (!actual.equals(composite.value())) {
        throw expected.mismatch(composite.value(), actual);
      }
      checks.add(Check.CHECKSUM);
    }
  }

  private static void checkOnlyPart(
      Expectations expected, Map<ChecksumAlgorithm, Checksum> digests, Set<Check> checks)
      throws IntegrityException {
    for (Checksum declared : expected.ofOnlyPart) {
      Checksum own = requireNonNull(digests.get(declared.algorithm()));
      Checksum composite = Checksum.compute(own.algorithm(), own.toBytes()).asComposite(1);
      if (!declared.equals(own) && !declared.asComposite(1).equals(composite)) {
        throw expected.mismatch(declared, declared.partCount().isPresent() ? composite : own);
      }
      checks.add(Check.CHECKSUM);
    }
  }

  private static void compare(
      Expectations expected,
      List<Checksum> declared,
      Map<ChecksumAlgorithm, Checksum> digests,
      Check check,
      Set<Check> checks)
      throws IntegrityException {
    for (Checksum each : declared) {
      Checksum actual = requireNonNull(digests.get(each.algorithm()));
      if (!actual.equals(each)) {
        throw expected.mismatch(each, actual);
      }
      checks.add(check);
    }
  }
}
