package io.s3integrity.cli.check.bucket;

import static java.util.Objects.requireNonNullElse;

import io.s3integrity.cli.check.bucket.ObjectDescription.Part;
import io.s3integrity.cli.check.listing.ListedObject;
import io.s3integrity.cli.values.StatedDigests;
import io.s3integrity.cli.values.StatedDigests.ETagKind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.services.s3.model.GetObjectAttributesParts;
import software.amazon.awssdk.services.s3.model.GetObjectAttributesResponse;
import software.amazon.awssdk.services.s3.model.HeadObjectResponse;
import software.amazon.awssdk.services.s3.model.ObjectPart;

/**
 * The questions about one object. Only a HEAD tells of encryption. GetObjectAttributes gives the
 * parts all at once, but S3 does so only for a composite checksum, so a HEAD of each part may
 * follow.
 */
final class ObjectInquiry {
  private static final int MAX_PARTS = 10_000;
  private static final Set<String> CODES_FOR_SSE_C = Set.of("InvalidRequest", "InvalidArgument");

  private final ObjectRequests calls;
  private final StatedDigests listed;
  private final String key;
  private final long size;
  private boolean mayAskForChecksums = true;

  /** A failure that matters only if no other call makes up for it. */
  private Optional<CallFailure> setback = Optional.empty();

  ObjectInquiry(ObjectRequests calls, ListedObject object) {
    this.calls = calls;
    listed = object.digests();
    key = object.keyOnServer().orElseThrow();
    size = object.size().orElseThrow();
  }

  ObjectDescription describe() throws IOException {
    try {
      Optional<HeadObjectResponse> head = head();
      return head.isPresent()
          ? describe(head.get())
          : new ObjectDescription(
              size, new StatedDigests(listed.hash(), ETagKind.ENCRYPTED, List.of()), List.of());
    } catch (CallFailure e) {
      throw e.hasStatus(404) ? new IOException("the object was deleted after it was listed", e) : e;
    }
  }

  private ObjectDescription describe(HeadObjectResponse head) throws IOException {
    requireUnchanged(head);
    ETagKind kind =
        listed.kind() == ETagKind.UNKNOWN ? ResponseDigests.kindOfETag(head) : listed.kind();
    StatedDigests digests =
        StatedDigests.ofETag(listed.hash().or(() -> Optional.ofNullable(head.eTag())), kind);
    var known =
        new ObjectDescription(
            size, ResponseDigests.withChecksumOf(head, digests, OptionalInt.empty()), List.of());
    if (known.digests().partCount() > 1 || !known.digests().canProve()) {
      known = withAttributes(known);
    }
    if (known.needsParts() && !known.hasAllParts()) {
      known = known.with(partsByHeads(known.digests().partCount()));
      // Some servers give a part's own ETag, so those answers cannot show a change.
      requireUnchanged(calls.head(key, /* withChecksum= */ false));
    }
    if (setback.isPresent() && !known.isDecisive()) {
      throw setback.get();
    }
    return known;
  }

  /** Returns nothing for an object under SSE-C, of which nothing is told without its key. */
  private Optional<HeadObjectResponse> head() throws CallFailure {
    try {
      return Optional.of(calls.head(key, /* withChecksum= */ true));
    } catch (CallFailure e) {
      // Under SSE-KMS, the checksum takes a permission of its own.
      if (!e.hasStatus(400, 403, 501)) {
        throw e;
      }
      setback = Optional.of(e).filter(failure -> failure.hasStatus(403));
      mayAskForChecksums = false;
    }
    try {
      return Optional.of(calls.head(key, /* withChecksum= */ false));
    } catch (CallFailure e) {
      if (e.hasStatus(400) && lacksCustomerKey()) {
        return Optional.empty();
      }
      throw e;
    }
  }

  /** A HEAD's refusal has no body, and an expired token gets the same status. */
  private boolean lacksCustomerKey() throws CallFailure {
    try {
      calls.attributes(key, size, 0);
      return false;
    } catch (CallFailure e) {
      if (e.hasStatus(400) && e.code().filter(CODES_FOR_SSE_C::contains).isEmpty()) {
        throw e;
      }
      return e.hasStatus(400);
    }
  }

  private ObjectDescription withAttributes(ObjectDescription known) throws IOException {
    StatedDigests digests = known.digests();
    List<Part> parts = new ArrayList<>();
    try {
      for (int after = 0; parts.size() <= MAX_PARTS; after = parts.get(parts.size() - 1).number()) {
        Optional<GetObjectAttributesResponse> page = calls.attributes(key, size, after);
        if (page.isEmpty()) {
          break;
        }
        requireUnchanged(page.get().eTag(), page.get().objectSize());
        if (digests.checksums().isEmpty() && page.get().checksum() != null) {
          digests =
              ResponseDigests.withChecksumOf(page.get().checksum(), digests, partCount(page.get()));
        }
        if (!addParts(page.get().objectParts(), after, parts)) {
          break;
        }
      }
    } catch (CallFailure e) {
      if (!e.hasStatus(400, 405, 501)) {
        setback = Optional.of(e);
      }
    }
    return new ObjectDescription(size, digests, parts);
  }

  private static OptionalInt partCount(GetObjectAttributesResponse attributes) {
    return Stream.ofNullable(attributes.objectParts())
        .flatMap(parts -> Stream.ofNullable(parts.totalPartsCount()))
        .mapToInt(count -> count)
        .filter(count -> count >= 1 && count <= MAX_PARTS)
        .findFirst();
  }

  /** Tells whether another page follows. */
  private static boolean addParts(
      @Nullable GetObjectAttributesParts page, int after, List<Part> parts) {
    if (page == null || page.parts().isEmpty()) {
      return false;
    }
    int last = after;
    for (ObjectPart part : page.parts()) {
      if (part.partNumber() == null || part.partNumber() <= last || part.size() == null) {
        return false;
      }
      last = part.partNumber();
      parts.add(new Part(last, part.size(), ResponseDigests.checksumIn(part)));
    }
    return requireNonNullElse(page.isTruncated(), false);
  }

  /** Stops at the first part that the server does not tell of. */
  private List<Part> partsByHeads(int count) throws CallFailure {
    List<Part> parts = new ArrayList<>();
    boolean isCountConfirmed = false;
    for (int number = 1; number <= count; number++) {
      Optional<HeadObjectResponse> head = headOfPart(number);
      if (head.isEmpty()) {
        break;
      }
      isCountConfirmed = Objects.equals(head.get().partsCount(), count);
      parts.add(
          new Part(number, head.get().contentLength(), ResponseDigests.checksumIn(head.get())));
    }
    if (isCountConfirmed && parts.size() == count - 1) {
      // An empty last part has no range to answer with.
      parts.add(
          new Part(count, size - parts.stream().mapToLong(Part::size).sum(), Optional.empty()));
    }
    return parts;
  }

  /** Returns nothing if the server refuses or ignores the number. */
  private Optional<HeadObjectResponse> headOfPart(int number) throws CallFailure {
    try {
      HeadObjectResponse head = calls.headOfPart(key, number, mayAskForChecksums);
      if (head.eTag() == null && head.contentRange() == null) {
        throw new CallFailure("the answer to HeadObject has no ETag");
      }
      boolean isOfPart = head.partsCount() != null || head.contentRange() != null;
      return isOfPart && head.contentLength() != null ? Optional.of(head) : Optional.empty();
    } catch (CallFailure e) {
      if (e.hasStatus(400, 405, 416, 501)) {
        return Optional.empty();
      }
      throw e;
    }
  }

  private void requireUnchanged(HeadObjectResponse head) throws IOException {
    if (head.eTag() == null && listed.hash().isPresent()) {
      throw new CallFailure("the answer to HeadObject has no ETag");
    }
    requireUnchanged(head.eTag(), head.contentLength());
  }

  private void requireUnchanged(@Nullable String etag, @Nullable Long length) throws IOException {
    Optional<String> now = StatedDigests.ofETag(Optional.ofNullable(etag), ETagKind.UNKNOWN).hash();
    if (requireNonNullElse(length, size) != size
        || now.flatMap(text -> listed.hash().filter(then -> !then.equalsIgnoreCase(text)))
            .isPresent()) {
      throw new IOException("the object was changed after it was listed");
    }
  }
}
