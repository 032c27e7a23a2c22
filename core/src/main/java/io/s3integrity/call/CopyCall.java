package io.s3integrity.call;

import static java.util.Objects.requireNonNull;

import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ChecksumType;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.Operation;
import io.s3integrity.internal.header.HeaderNames;
import io.s3integrity.internal.header.S3Errors;
import io.s3integrity.object.ByteRange;
import io.s3integrity.object.CheckedRead;
import io.s3integrity.object.CopyRules;
import io.s3integrity.object.IntegrityRecord;
import io.s3integrity.object.WriteConditions;
import io.s3integrity.object.XmlValues;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.VerifiedPayload;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * CopyObject. Its payload comes from another stored object, and it then goes on as a {@link
 * PutCall} does.
 *
 * <pre>{@code
 * try (var payload = copy.open(sourceValue, range -> openBytes(copy.source(), range.offset()))) {
 *   payload.transferTo(staging); // throws if the source is damaged
 *   synchronized (lock) {
 *     commit(copy.address(), staging, copy.finish(payload.result(), this::findObject));
 *   }
 * }
 * return copy.answer();
 * }</pre>
 */
public final class CopyCall extends S3Call {
  private static final String DIRECTIVE = "x-amz-metadata-directive";

  /** S3 takes each of these for a change, whatever its value. */
  private static final Pattern CHANGE =
      Pattern.compile(
          "(?i)x-amz-(storage-class|website-redirect-location|server-side-encryption.*)");

  private record Copying(ChecksumAlgorithm algorithm, Map<String, String> headers) {}

  private final ConditionalWrite destination;
  private final CopySource source;

  /** Empty if the copy takes those of its source. */
  private final Optional<Map<String, String>> newHeaders;

  private @Nullable Copying copying;

  CopyCall(CallHead head) throws IntegrityException {
    super(head, Operation.OTHER);
    destination =
        new ConditionalWrite(
            head.address(), WriteConditions.ofCopy(head.headers, head.policy.profile()));
    source = new CopySource(head);
    String directive = head.index.get(DIRECTIVE).orElse("COPY");
    newHeaders =
        switch (directive.toUpperCase(Locale.ROOT)) {
          case "COPY" -> Optional.empty();
          case "REPLACE" -> Optional.of(StoredHeaders.of(head.index, request()));
          default -> throw S3Errors.invalidValue(DIRECTIVE, directive);
        };
  }

  /** Returns the object to write. */
  public Address address() {
    return destination.address();
  }

  /** Returns the object to read, which the signer needs the right to read. */
  public Address source() {
    return source.address();
  }

  /**
   * Evaluates the request's conditions, such as {@code If-None-Match: *}. Call it first to spare
   * yourself the copying, and again under the lock that puts the object in place, unless {@code
   * finish} runs there.
   *
   * @param objects finds the object that an address holds now
   * @throws IntegrityException 412, or 404 for {@code If-Match} without an object
   */
  public void checkConditions(IoFunction<Address, Optional<StoredObject>> objects)
      throws IOException {
    progress.run(() -> destination.check(objects));
  }

  /**
   * Returns the bytes to store. If the source is damaged, the read that would complete them throws,
   * with status 500. Closing the stream closes the source's.
   *
   * @param stored the value of {@link #source()}
   * @param content opens the bytes of that same version at a range's offset. They may go on past
   *     its end
   * @throws IntegrityException if a condition on the source fails, it is too large, or an object is
   *     copied onto itself with no change
   */
  public VerifyingInputStream open(StoredObject stored, IoFunction<ByteRange, InputStream> content)
      throws IOException {
    return progress.open(() -> openSource(stored, content));
  }

  private VerifyingInputStream openSource(
      StoredObject stored, IoFunction<ByteRange, InputStream> content) throws IOException {
    requireVerdict();
    source.checkConditions(stored);
    ChecksumAlgorithm algorithm = CopyRules.algorithm(head.headers, stored.record());
    if (source().equals(address()) && !changes(stored.record(), algorithm)) {
      throw head.index.invalidRequest(
          HeaderNames.COPY_SOURCE,
          "This copy request is illegal because it is trying to copy an object to itself without changing the object's metadata, storage class, website redirect location or encryption attributes.");
    }
    Expectations ofCopy = CopyRules.expectations(head.headers, stored.record());
    copying = new Copying(algorithm, newHeaders.orElse(stored.headers()));
    return source.open(CheckedRead.of(stored.record()), content, ofCopy);
  }

  private boolean changes(IntegrityRecord before, ChecksumAlgorithm algorithm) {
    boolean asksForNewChecksum =
        head.index.has(HeaderNames.CHECKSUM_ALGORITHM)
            && before.checksum().stream()
                .noneMatch(
                    old -> old.algorithm() == algorithm && old.type() == ChecksumType.FULL_OBJECT);
    return (asksForNewChecksum && !head.isStrict())
        || newHeaders.isPresent()
        || Stream.concat(headers().keySet().stream(), parameters().keySet().stream())
            .anyMatch(CHANGE.asMatchPredicate());
  }

  /**
   * Evaluates the conditions, and returns the value to store with the copied bytes.
   *
   * @param payload the result of the stream that {@link #open} gave
   * @param objects as for {@link #checkConditions}
   * @throws IllegalArgumentException if the result is of any other bytes
   */
  public StoredObject finish(
      VerifiedPayload payload, IoFunction<Address, Optional<StoredObject>> objects)
      throws IOException {
    progress.requireResultOfOpened(payload);
    Copying copied = requireNonNull(copying);
    checkConditions(objects);
    var record =
        IntegrityRecord.of(payload.etag(), payload.size(), payload.checksum(copied.algorithm()));
    var object = StoredObject.now(record, copied.headers());
    progress.succeed(
        new ResponseXml("CopyObjectResult")
            .addLastModified(object)
            .add(XmlValues.result(record))
            .toAnswer());
    return object;
  }

  /**
   * Returns the success to send once the copy is stored.
   *
   * @throws IOException what an earlier step threw, if one failed
   */
  public Answer answer() throws IOException {
    return progress.answer();
  }
}
