package io.s3integrity.http;

import static io.s3integrity.internal.header.HeaderNames.CONTENT_MD5;
import static io.s3integrity.internal.header.HeaderNames.SDK_ALGORITHM;
import static io.s3integrity.internal.header.HeaderNames.TRAILER;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.chunked.PayloadMode;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.error.MalformedTrailerException;
import io.s3integrity.internal.Text;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.HeaderValues;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * The digests that a request declares for its body.
 *
 * @param trailer the announced trailer's name, in lower case
 */
record DeclaredDigests(
    Optional<Checksum> contentMd5, Optional<Checksum> header, Optional<String> trailer) {
  static final DeclaredDigests NONE =
      new DeclaredDigests(Optional.empty(), Optional.empty(), Optional.empty());

  static DeclaredDigests parse(
      HeaderIndex headers, PayloadMode mode, Operation operation, UploadPolicy policy)
      throws IntegrityException {
    Optional<Checksum> contentMd5 =
        headers.has(CONTENT_MD5)
            ? Optional.of(HeaderValues.contentMd5(headers.get(CONTENT_MD5).orElseThrow()))
            : Optional.empty();
    List<ChecksumAlgorithm> inHeaders = HeaderValues.checksumHeaders(headers);
    List<String> trailers = announcedTrailers(headers, mode, policy);
    requireOneAlgorithm(headers, inHeaders, trailers, policy);

    Optional<Checksum> header = Optional.empty();
    if (!inHeaders.isEmpty() && operation != Operation.COMPLETE_MULTIPART_UPLOAD) {
      header = Optional.of(headerValue(headers, inHeaders.get(0)));
    }
    var declared =
        new DeclaredDigests(
            contentMd5,
            header,
            trailers.isEmpty() ? Optional.empty() : Optional.of(trailers.get(0)));
    if (operation != Operation.COMPLETE_MULTIPART_UPLOAD && operation != Operation.OTHER) {
      declared = declared.checkedAgainstSdkAlgorithm(headers, policy);
    }
    if (!trailers.isEmpty() && !mode.isChunked() && policy.isStrict()) {
      throw new MalformedTrailerException("a trailer is announced for a plain body");
    }
    declared.requireDigestWhereNeeded(headers, operation, policy);
    return declared;
  }

  /** Returns the algorithm of the checksum, in the header or the trailer. */
  Optional<ChecksumAlgorithm> algorithm() {
    return header
        .map(Checksum::algorithm)
        .or(() -> trailer.flatMap(HeaderValues::trailerAlgorithm));
  }

  private static List<String> announcedTrailers(
      HeaderIndex headers, PayloadMode mode, UploadPolicy policy) throws InvalidHeaderException {
    Optional<String> value = headers.get(TRAILER);
    if (value.isEmpty()) {
      // A checksum in real HTTP trailers may be announced in HTTP's own way.
      return mode.isChunked() || policy.isStrict() || !headers.has("trailer")
          ? List.of()
          : headers.list("trailer").stream()
              .map(name -> name.toLowerCase(Locale.ROOT))
              .filter(name -> HeaderValues.trailerAlgorithm(name).isPresent())
              .toList();
    }
    List<String> names = new ArrayList<>();
    // split drops the empty items at the end, which S3 tolerates.
    for (String item :
        value.get().isEmpty() ? List.<String>of() : List.of(value.get().split(","))) {
      String name = Text.stripBlanks(item).toLowerCase(Locale.ROOT);
      if (HeaderValues.trailerAlgorithm(name).isEmpty()
          || (policy.isStrict() && name.equals(CONTENT_MD5))) {
        throw headers.invalidRequest(
            TRAILER, "The value specified in the x-amz-trailer header is not supported");
      }
      names.add(name);
    }
    return names;
  }

  private static void requireOneAlgorithm(
      HeaderIndex headers,
      List<ChecksumAlgorithm> inHeaders,
      List<String> trailers,
      UploadPolicy policy)
      throws InvalidHeaderException {
    if (inHeaders.size() > 1) {
      throw HeaderValues.severalChecksums(headers, inHeaders.get(1).headerName());
    }
    if (trailers.size() > 1) {
      throw HeaderValues.severalChecksums(headers, TRAILER);
    }
    if (!inHeaders.isEmpty()
        && !trailers.isEmpty()
        && (policy.isStrict() || !inHeaders.get(0).headerName().equals(trailers.get(0)))) {
      throw headers.invalidRequest(TRAILER, "Expecting a single x-amz-checksum- header");
    }
  }

  private static Checksum headerValue(HeaderIndex headers, ChecksumAlgorithm algorithm)
      throws InvalidHeaderException {
    return headers
        .get(algorithm.headerName())
        .flatMap(text -> HeaderValues.plainChecksum(algorithm, text))
        .orElseThrow(() -> headers.invalidValue(algorithm.headerName()));
  }

  private DeclaredDigests checkedAgainstSdkAlgorithm(HeaderIndex headers, UploadPolicy policy)
      throws InvalidHeaderException {
    Optional<ChecksumAlgorithm> named = HeaderValues.algorithm(headers, SDK_ALGORITHM);
    if (named.isEmpty() || named.equals(algorithm())) {
      return this;
    }
    if (algorithm().isPresent()) {
      throw headers.invalidValue(SDK_ALGORITHM);
    }
    if (named.get() == ChecksumAlgorithm.MD5 && contentMd5.isPresent() && !policy.isStrict()) {
      // The JavaScript SDK sends its MD5 checksum as Content-MD5, also for the parts of an MD5
      // upload.
      boolean partNeedsIt =
          policy
              .partChecksum()
              .filter(part -> part.algorithm() == ChecksumAlgorithm.MD5)
              .isPresent();
      return partNeedsIt ? new DeclaredDigests(contentMd5, contentMd5, trailer) : this;
    }
    throw headers.invalidRequest(
        SDK_ALGORITHM,
        "x-amz-sdk-checksum-algorithm specified, but no corresponding x-amz-checksum-* or x-amz-trailer headers were found.");
  }

  private void requireDigestWhereNeeded(
      HeaderIndex headers, Operation operation, UploadPolicy policy) throws InvalidHeaderException {
    if (contentMd5.isPresent() || algorithm().isPresent() || !policy.demandsDigests()) {
      return;
    }
    if (operation.requiresDigest(policy.profile())) {
      throw headers.invalidRequest(
          CONTENT_MD5, "Missing required header for this request: Content-MD5 OR x-amz-checksum-*");
    }
    if (operation == Operation.PUT_OBJECT && locksObject(headers)) {
      throw headers.invalidRequest(
          CONTENT_MD5,
          "Content-MD5 OR x-amz-checksum- HTTP header is required for Put Object requests with Object Lock parameters");
    }
  }

  private static boolean locksObject(HeaderIndex headers) {
    return headers.has("x-amz-object-lock-mode")
        || headers.has("x-amz-object-lock-retain-until-date")
        || headers.lists("x-amz-object-lock-legal-hold", "ON");
  }
}
