package io.s3integrity.download;

import io.s3integrity.internal.EntityTag;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.HeaderNames;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** The headers by which stores and proxies show that a value is no digest of the body. */
final class NonDigestDetector {
  /** A header whose name and one of whose values match says that the ETag is no MD5. */
  private record Sign(Pattern name, Pattern value, Unchecked reason) {
    Sign(String name, String value, Unchecked reason) {
      this(
          Pattern.compile(name),
          Pattern.compile(value, Pattern.CASE_INSENSITIVE | Pattern.DOTALL),
          reason);
    }
  }

  /** Stores that copy one of S3's headers put their own name in place of amz. */
  private static final List<Sign> NO_MD5 =
      List.of(
          new Sign("x-[a-z]+-server-side-encryption", "(?!AES256$).*", Unchecked.ENCRYPTED),
          new Sign("x-[a-z]+-server-side-encryption-customer-.*", ".*", Unchecked.ENCRYPTED),
          new Sign("x-goog-encryption-.*", ".*", Unchecked.ENCRYPTED),
          new Sign("x-amz-storage-class", "EXPRESS_ONEZONE", Unchecked.OPAQUE),
          // Swift's large objects, Cloud Storage's composed ones, and appendable ones.
          new Sign("x-static-large-object", "(?!false$).*", Unchecked.OPAQUE),
          new Sign("x-object-manifest", ".*", Unchecked.OPAQUE),
          new Sign("x-goog-component-count", ".*", Unchecked.OPAQUE),
          new Sign("x-[a-z]+-object-type", "(?!normal$).*", Unchecked.OPAQUE));

  private static final String STORED_ENCODING = "x-goog-stored-content-encoding";

  private NonDigestDetector() {}

  static Optional<Unchecked> whyETagIsNoMd5(HeaderIndex headers) {
    for (Sign sign : NO_MD5) {
      for (String name : headers.names()) {
        if (sign.name().matcher(name).matches()
            && headers.list(name).stream().anyMatch(sign.value().asMatchPredicate())) {
          return Optional.of(sign.reason());
        }
      }
    }
    return Optional.empty();
  }

  /** Tells whether the body is encoded otherwise than the stored object. */
  static boolean isTransformed(HeaderIndex headers) {
    List<String> codings = codings(headers, HeaderNames.CONTENT_ENCODING);
    if (headers.list("x-guploader-response-body-transformations").contains("gunzipped")
        || headers.list("warning").stream().anyMatch(warning -> warning.startsWith("214 "))) {
      return true;
    }
    if (headers.has(STORED_ENCODING)) {
      return !codings.equals(codings(headers, STORED_ENCODING));
    }
    // An object that was stored compressed keeps its ETag. A proxy that changes the bytes has to
    // change it (RFC 9110 8.8.1): it makes the tag weak, or appends the coding. One that unzips
    // leaves no coding, but it no longer knows the length.
    Optional<EntityTag> etag = headers.get(HeaderNames.ETAG).map(EntityTag::parse);
    if (etag.filter(EntityTag::isWeak).isPresent()) {
      return !codings.isEmpty() || headers.has(HeaderNames.TRANSFER_ENCODING);
    }
    return etag.isPresent()
        && codings.stream().anyMatch(coding -> etag.get().text().endsWith("-" + coding));
  }

  private static List<String> codings(HeaderIndex headers, String name) {
    return headers.list(name).stream()
        .map(coding -> coding.toLowerCase(Locale.ROOT))
        .map(coding -> coding.equals("x-gzip") ? "gzip" : coding)
        .filter(coding -> !coding.equals("identity") && !coding.equals("aws-chunked"))
        .toList();
  }
}
