package io.s3integrity.download;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.Headers;
import io.s3integrity.internal.Require;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.PayloadVerifier;
import io.s3integrity.verify.VerifiedPayload;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/**
 * Verifies the body of a GetObject response against the ETag and checksums in its headers, whether
 * it comes from S3 or from another store. Immutable.
 *
 * <pre>{@code
 * boolean fetch(int status, Headers headers, InputStream rawBody, OutputStream temporary)
 *     throws IOException {
 *   var download = Download.parse(status, headers);
 *   try (var body = download.open(rawBody)) {
 *     body.transferTo(temporary); // throws IntegrityException if a digest differs
 *     return download.result(body.result()).isContentChecked();
 *   }
 * }
 * }</pre>
 *
 * <p>Send {@code x-amz-checksum-mode: ENABLED} with the request to get a checksum, and verify
 * before you undo any {@code Content-Encoding}. A value that cannot be compared with the body, such
 * as the ETag of an encrypted object, fails nothing, and {@link #unchecked()} reports it.
 *
 * <p>These headers are compared. A 206 that holds all of an object counts as the whole object.
 *
 * <ul>
 *   <li>{@code ETag} if it is made from MD5s, {@code Content-MD5}, {@code x-goog-hash}, {@code
 *       Repr-Digest} and {@code Digest}, with the whole object
 *   <li>{@code x-amz-checksum-*}, with the whole object or one part of a COMPOSITE one
 *   <li>{@code Content-Digest}, with the whole object or any range
 * </ul>
 *
 * <p>{@code x-goog-hash} and the three {@code Digest} headers can name {@code crc32c}, {@code md5},
 * {@code sha}, {@code sha-256} and {@code sha-512}.
 */
public final class Download {
  private final Expectations expectations;
  private final Map<String, Unchecked> unchecked;

  Download(Expectations expectations, Map<String, Unchecked> unchecked) {
    this.expectations = expectations;
    this.unchecked = Map.copyOf(unchecked);
  }

  /**
   * Reads the headers of a 200 or 206 response.
   *
   * @throws IntegrityException if a length or range header is malformed, two digests contradict
   *     each other, or the body is empty and a digest is not that of no bytes
   */
  public static Download parse(int status, Headers headers) throws IntegrityException {
    return parse(status, headers, List.of());
  }

  /**
   * Reads the headers, knowing the sizes of the object's parts, so that a multipart ETag and a
   * composite checksum can be checked too. An empty list means that they are not known.
   *
   * <p>An object of one part needs no sizes. It is known by a {@code -1} after its checksum or
   * ETag, or by {@code x-amz-mp-parts-count: 1}.
   *
   * <p>Some stores leave the {@code -N} off a composite checksum, which is then taken for a
   * full-object one unless {@code x-amz-checksum-type} is COMPOSITE. In that case it is compared as
   * the composite with the whole object, and with a range as that part's own checksum, which is
   * what S3 sends. A range that is no part by these sizes goes unchecked.
   *
   * @throws IntegrityException also if the sizes do not add up to the object's
   */
  public static Download parse(int status, Headers headers, List<Long> partSizes)
      throws IntegrityException {
    return parse(status, headers, partSizes, DownloadPolicy.defaults());
  }

  /** Reads the headers as {@link #parse(int, Headers, List)} does, under the given policy. */
  public static Download parse(
      int status, Headers headers, List<Long> partSizes, DownloadPolicy policy)
      throws IntegrityException {
    Require.that(status == 200 || status == 206, "Only a 200 or 206 response carries an object");
    var index = HeaderIndex.of(headers::forEach);
    Download download =
        new ResponseRules(index, new BodyExtent(status, index, partSizes), policy).apply();
    if (download.expectations.size().equals(OptionalLong.of(0))) {
      // The headers alone decide, and a consumer of no bytes makes no read that could fail.
      PayloadVerifier.of(download.expectations).finish();
    }
    return download;
  }

  /** Returns what the body must be, for any of the library's verifiers. */
  public Expectations expectations() {
    return expectations;
  }

  /** Returns the digest headers that cannot be compared with the body, by lower-case name. */
  public Map<String, Unchecked> unchecked() {
    return unchecked;
  }

  /** Returns the body, verified as it is read. */
  public VerifyingInputStream open(InputStream body) {
    return VerifyingInputStream.of(body, expectations);
  }

  /** Returns what was checked and what could not be. */
  public VerifiedDownload result(VerifiedPayload payload) {
    return new VerifiedDownload(payload, unchecked);
  }
}
