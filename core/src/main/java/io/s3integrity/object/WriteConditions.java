package io.s3integrity.object;

import static java.util.Objects.requireNonNull;

import io.s3integrity.ETag;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.PreconditionException;
import io.s3integrity.error.S3Error;
import io.s3integrity.http.Headers;
import io.s3integrity.http.Profile;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.S3Errors;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The conditions of a write or a delete, such as {@code If-None-Match: *}, which asks that the key
 * hold no object yet. Immutable.
 *
 * <pre>{@code
 * var conditions = WriteConditions.ofPut(requestHeaders, Profile.COMPATIBLE);
 * conditions.check(key, Optional.of(new WriteConditions.Current(storedETag, lastModified)));
 * }</pre>
 *
 * <p>Pass the headers of {@link Headers#ofRequest}, since a presigned URL can have a condition in
 * its query. Check them before you read the body, and again under the lock that puts the object in
 * place.
 *
 * <p>Each factory throws an {@link IntegrityException} with status 501 for a condition that its
 * operation does not implement. Where a factory is given the strict profile, an {@code If-Match}
 * that lists several ETags matches none, since S3 compares the whole value.
 */
public final class WriteConditions {
  /** The object that a key holds now. */
  public record Current(ETag etag, Instant lastModified) {
    /** Refuses null. */
    public Current {
      requireNonNull(etag);
      requireNonNull(lastModified);
    }
  }

  private final Conditions conditions;
  private final Profile profile;

  private WriteConditions(ConditionTable operation, Headers headers, Profile profile)
      throws IntegrityException {
    this.conditions = new Conditions(operation, HeaderIndex.of(headers::forEach));
    this.profile = requireNonNull(profile);
  }

  /**
   * Reads a PutObject, which takes either {@code If-None-Match: *} or {@code If-Match} with an
   * ETag. It also takes {@code If-Unmodified-Since}, as a copy and a delete do.
   */
  public static WriteConditions ofPut(Headers headers, Profile profile) throws IntegrityException {
    return new WriteConditions(ConditionTable.PUT_OR_COPY, headers, profile);
  }

  /**
   * Reads what a CopyObject demands of its destination, which takes the conditions of PutObject.
   * For its source, use {@link Preconditions#checkCopySource}.
   */
  public static WriteConditions ofCopy(Headers headers, Profile profile) throws IntegrityException {
    return new WriteConditions(ConditionTable.PUT_OR_COPY, headers, profile);
  }

  /**
   * Reads a CompleteMultipartUpload, which takes any {@code If-Match} and {@code If-None-Match}.
   */
  public static WriteConditions ofComplete(Headers headers) throws IntegrityException {
    return new WriteConditions(ConditionTable.COMPLETE, headers, Profile.COMPATIBLE);
  }

  /** Reads a DeleteObject, which takes any {@code If-Match} and {@code If-None-Match}. */
  public static WriteConditions ofDelete(Headers headers, Profile profile)
      throws IntegrityException {
    return new WriteConditions(ConditionTable.DELETE, headers, profile);
  }

  /**
   * Reads one object of a DeleteObjects, whose {@code ETag} works as {@code If-Match} does.
   *
   * <p>A {@code Size} or {@code LastModifiedTime} gets a 501, so read the conditions of all the
   * objects before you delete any.
   */
  public static WriteConditions ofDelete(DeleteRequest.Target object, Profile profile)
      throws IntegrityException {
    Headers headers =
        action -> object.conditions().forEach((name, text) -> action.accept(headerOf(name), text));
    return ofDelete(headers, profile);
  }

  /** Only directory buckets take any other element than the ETag. */
  private static String headerOf(String element) {
    return switch (element) {
      case "ETag" -> Conditions.IF_MATCH;
      case "LastModifiedTime" -> Conditions.DIRECTORY_BUCKET_PREFIX + "last-modified-time";
      default -> Conditions.DIRECTORY_BUCKET_PREFIX + element;
    };
  }

  /**
   * Tells whether {@link #check} passes whatever the key holds, so that it need not be looked up.
   */
  public boolean isEmpty() {
    return conditions.isEmpty();
  }

  /**
   * Checks the conditions.
   *
   * @param key the key, which the error for a missing object names
   * @param current empty if the key holds no object
   * @throws IntegrityException 412, or 404 for {@code If-Match} without an object
   */
  public void check(String key, Optional<Current> current) throws IntegrityException {
    check(
        current.map(Current::etag),
        current.map(Current::lastModified),
        () -> S3Errors.noSuchKey().with("Key", key));
  }

  void checkETag(Optional<ETag> current) throws PreconditionException {
    check(current, Optional.empty(), S3Errors::noSuchKey);
  }

  private void check(
      Optional<ETag> etag, Optional<Instant> lastModified, Supplier<S3Error> ifMissing)
      throws PreconditionException {
    if (etag.isPresent()) {
      if (profile == Profile.STRICT) {
        conditions.requireMatchAsOneTag(etag.get());
      }
      conditions.requireForWrite(etag.get(), lastModified);
    } else if (conditions.hasMatch()) {
      throw new PreconditionException(ifMissing.get(), Conditions.IF_MATCH);
    }
  }
}
