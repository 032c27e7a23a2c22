package io.s3integrity.http;

import static java.util.Objects.requireNonNull;

import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ChecksumType;
import io.s3integrity.chunked.SignatureSeed;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.internal.Require;
import io.s3integrity.internal.S3Limits;
import io.s3integrity.verify.Expectations;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A server's settings for checking requests: the keys for chunk signatures, the sizes that it
 * accepts, and what to compute. Pass one to {@link UploadRequest#parse(String, String, Headers,
 * UploadPolicy) UploadRequest.parse}, to the Netty handler or to the servlet filter.
 *
 * <pre>{@code
 * var policy =
 *     UploadPolicy.compatible()
 *         .withSigningKey(SigningKey.fromSecret("the client's secret key"))
 *         .withSizeBounds(0, 100 << 20);
 * }</pre>
 *
 * <p>Start from {@link #compatible()}, or from {@link #strict()} to follow S3's rules closely.
 * Neither has a key, and without one a body with signed chunks is refused. Immutable: each {@code
 * with} method returns a new policy, so threads can share one and refine it for each request.
 */
public final class UploadPolicy {
  /** A draft that only {@link #with} changes, before it is published. */
  private static final class Settings implements Cloneable {
    Profile profile = Profile.COMPATIBLE;
    Function<String, Optional<SigningKey>> keys = accessKeyId -> Optional.empty();
    @Nullable SignatureSeed seed;
    boolean checksSignatures = true;
    boolean checksChecksumValues = true;
    boolean allowsShortChunks;
    boolean allowsMissingLength;
    boolean allowsAppends;
    boolean isAsSent;
    long minSize;
    long maxSize = S3Limits.MAX_UPLOAD_SIZE;
    boolean computesDefault = true;
    @Nullable Expectations extra;
    @Nullable Operation operation;
    @Nullable PartChecksum partChecksum;

    Settings copy() {
      try {
        return (Settings) clone();
      } catch (CloneNotSupportedException e) {
        throw new AssertionError(e);
      }
    }
  }

  /** What the multipart upload of a part was created with. */
  record PartChecksum(ChecksumAlgorithm algorithm, ChecksumType type) {}

  private final Settings settings;

  private UploadPolicy(Settings settings) {
    this.settings = settings;
  }

  /** Returns the default policy: the {@link Profile#COMPATIBLE} profile, up to 5 GiB, no keys. */
  public static UploadPolicy compatible() {
    return new UploadPolicy(new Settings());
  }

  /** Returns the default policy with the {@link Profile#STRICT} profile. */
  public static UploadPolicy strict() {
    return compatible().with(next -> next.profile = Profile.STRICT);
  }

  /** Checks chunk signatures with this key, whatever the access key. */
  public UploadPolicy withSigningKey(SigningKey key) {
    Optional<SigningKey> always = Optional.of(key);
    return withSigningKeys(accessKeyId -> always);
  }

  /**
   * Checks chunk signatures with the key of the request's access key. Without a key, a signed body
   * is refused. The lookup runs on the thread that parses the headers. A derived key depends on the
   * request's date and region, so with those make a policy for each request.
   */
  public UploadPolicy withSigningKeys(Function<String, Optional<SigningKey>> byAccessKeyId) {
    return with(next -> next.keys = requireNonNull(byAccessKeyId));
  }

  /**
   * Checks the chunk signatures of one request from its verified signature and key, which {@code
   * VerifiedSignature.seed()} gives. No key is then looked up, and an earlier {@link
   * #withoutSignatureChecks()} no longer holds.
   */
  public UploadPolicy withSeed(SignatureSeed seed) {
    return with(
        next -> {
          next.seed = requireNonNull(seed);
          next.checksSignatures = true;
        });
  }

  /** Accepts chunk and trailer signatures unchecked. */
  public UploadPolicy withoutSignatureChecks() {
    return with(next -> next.checksSignatures = false);
  }

  /** Accepts any well-formed {@code x-amz-checksum-*} value. The result has the computed one. */
  public UploadPolicy withoutChecksumValueChecks() {
    return with(next -> next.checksChecksumValues = false);
  }

  /** Accepts chunks under 8192 bytes in the strict profile too. */
  public UploadPolicy withShortChunksAllowed() {
    return with(next -> next.allowsShortChunks = true);
  }

  /**
   * Reads an upload that has neither {@code Content-Length} nor {@code Transfer-Encoding} to its
   * end, in either profile. Use it for requests over HTTP/2 or HTTP/3, whose framing ends the body.
   * In HTTP/1.1 such a request has no body, and would store an empty object. As it does with a
   * length, {@code PUT /name} then counts as PutObject.
   */
  public UploadPolicy withMissingLengthAllowed() {
    return with(next -> next.allowsMissingLength = true);
  }

  /**
   * Takes a PutObject with {@code x-amz-write-offset-bytes}, which is otherwise refused with a 501.
   * Its payload is no whole object, so the host has to read that header, and add the payload to the
   * object at that offset. {@link Operation#callName} has no name for it, so route it by its
   * header.
   */
  public UploadPolicy withAppendsAllowed() {
    return with(next -> next.allowsAppends = true);
  }

  /** Bounds the size of objects and parts, inclusively, in place of 0 to 5 GiB. */
  public UploadPolicy withSizeBounds(long minBytes, long maxBytes) {
    Require.inRange(
        maxBytes, Require.notNegative(minBytes, "minBytes"), Long.MAX_VALUE, "maxBytes");
    return with(
        next -> {
          next.minSize = minBytes;
          next.maxSize = maxBytes;
        });
  }

  /** Does not compute CRC64NVME for uploads that have no checksum. */
  public UploadPolicy withoutDefaultChecksum() {
    return with(next -> next.computesDefault = false);
  }

  /**
   * Adds the host's own expectations to those of each object or part: more checksums to compute, no
   * MD5, a supplied ETag. A request that declares another size or digest than they do is refused.
   */
  public UploadPolicy withExpectations(Expectations extra) {
    return with(next -> next.extra = next.extra == null ? extra : next.extra.and(extra));
  }

  /**
   * Takes the request as this operation, for a host whose router already knows. Only uploads have
   * size bounds, and a {@code READ} has no digest compared. Some requests never become an upload,
   * and keep their own operation: a GET, HEAD, DELETE or OPTIONS, a POST form, and one that its
   * query or a copy source makes another call of S3's.
   */
  public UploadPolicy withOperation(Operation operation) {
    return with(next -> next.operation = requireNonNull(operation));
  }

  /**
   * Takes the request as a part of a multipart upload with this algorithm and type. {@code
   * MultipartUpload.partPolicy} calls this for you.
   */
  public UploadPolicy withPartChecksum(ChecksumAlgorithm algorithm, ChecksumType type) {
    Require.that(algorithm.multipartTypes().contains(type), algorithm + " cannot be " + type);
    return withOperation(Operation.UPLOAD_PART)
        .with(next -> next.partChecksum = new PartChecksum(algorithm, type));
  }

  /** Returns the profile. */
  public Profile profile() {
    return settings.profile;
  }

  /** Returns the policy for a host that has its own rules for what it serves, and to whom. */
  UploadPolicy asSent() {
    return with(
        next -> {
          next.isAsSent = true;
          next.allowsAppends = true;
          next.allowsMissingLength |= !isStrict();
        });
  }

  boolean isAsSent() {
    return settings.isAsSent;
  }

  boolean hasExpectations() {
    return settings.extra != null;
  }

  boolean demandsDigests() {
    return isStrict() || !isAsSent();
  }

  boolean isStrict() {
    return settings.profile == Profile.STRICT;
  }

  Optional<SigningKey> key(String accessKeyId) {
    return settings.keys.apply(accessKeyId);
  }

  Optional<SignatureSeed> seed() {
    return Optional.ofNullable(settings.seed);
  }

  boolean checksSignatures() {
    return settings.checksSignatures;
  }

  boolean checksChecksumValues() {
    return settings.checksChecksumValues;
  }

  boolean allowsShortChunks() {
    return settings.allowsShortChunks || !isStrict();
  }

  boolean allowsMissingLength() {
    return settings.allowsMissingLength;
  }

  boolean allowsAppends() {
    return settings.allowsAppends;
  }

  boolean computesDefault() {
    return settings.computesDefault;
  }

  Optional<Operation> operation() {
    return Optional.ofNullable(settings.operation);
  }

  Optional<PartChecksum> partChecksum() {
    return Optional.ofNullable(settings.partChecksum);
  }

  /** Returns what every object or part has to meet. */
  Expectations.Builder uploadExpectations() {
    Expectations extra = Objects.requireNonNullElse(settings.extra, Expectations.none());
    return extra.toBuilder().sentContent().minSize(settings.minSize).maxSize(settings.maxSize);
  }

  private UploadPolicy with(Consumer<Settings> change) {
    Settings next = settings.copy();
    change.accept(next);
    return new UploadPolicy(next);
  }
}
