package io.s3integrity.call;

import static java.util.Objects.requireNonNull;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.http.Headers;
import io.s3integrity.http.Operation;
import io.s3integrity.internal.HttpDate;
import io.s3integrity.internal.header.HeaderNames;
import io.s3integrity.internal.header.S3Errors;
import io.s3integrity.object.ByteRange;
import io.s3integrity.object.CheckedRead;
import io.s3integrity.object.ReadAnswer;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * GetObject, HeadObject or GetObjectAttributes, with their ranges, part numbers and conditions.
 *
 * <pre>{@code
 * StoredObject stored = findObject(read.address()).orElseThrow(read.address()::noSuchKey);
 * return read.answer(stored, range -> openBytes(read.address(), range.offset()));
 * }</pre>
 */
public final class ReadCall extends S3Call {
  private static final String LAST_MODIFIED = "last-modified";

  /** A cache renews its copy from these (RFC 9110 15.4.5). */
  private static final Set<String> IN_NOT_MODIFIED = Set.of("cache-control", "expires");

  private final Address address;
  private final Optional<ObjectAttributes> attributes;
  private final Optional<String> partNumber;
  private final Map<String, String> overrides = new HashMap<>();

  ReadCall(CallHead head, boolean isAnonymous) throws IntegrityException {
    super(head, Operation.READ);
    address = head.versionedAddress();
    attributes =
        head.is("GetObjectAttributes") ? Optional.of(ObjectAttributes.of(head)) : Optional.empty();
    partNumber = head.parameters.get(CallHead.PART_NUMBER);
    for (String name : HeaderNames.STORED) {
      head.parameters
          .asHeaderValue("response-" + name)
          .ifPresent(value -> overrides.put(name, value));
    }
    // Or anyone could make a link that has a public object served as a web page.
    if (isAnonymous && !overrides.isEmpty()) {
      throw new RequestRefusedException(
          S3Errors.invalidRequest(
              "Request specific response headers cannot be used for anonymous GET requests."));
    }
  }

  /** Returns the object to read. */
  public Address address() {
    return address;
  }

  /**
   * Returns the answer: 200, 206 or 304. Its body is compared with the record where it holds the
   * whole object or whole parts. No more is read than is sent, so other ranges go unchecked.
   *
   * @param content opens the bytes of that same version at a range's offset. They may go on past
   *     its end. It is called at most once, and closing the answer's body closes what it gave
   * @throws IntegrityException 412 for a failed condition, 416 for a range or part that the object
   *     does not have, or 400
   */
  public Answer answer(StoredObject stored, IoFunction<ByteRange, InputStream> content)
      throws IOException {
    requireNonNull(content);
    requireVerdict();
    // An attribute is of the whole object, so only the conditions count for it.
    ReadAnswer read =
        attributes.isPresent()
            ? ReadAnswer.of(
                stored.record(), stored.lastModified(), withoutRange(), Optional.empty())
            : ReadAnswer.of(stored.record(), stored.lastModified(), head.headers, partNumber);
    String lastModified = HttpDate.format(stored.lastModified());
    if (attributes.isPresent() && read.status() != 304) {
      return attributes.get().describe(stored).toAnswer(Map.of(LAST_MODIFIED, lastModified));
    }
    Map<String, String> headers = new LinkedHashMap<>(stored.headers());
    headers.putAll(overrides);
    if (read.status() == 304) {
      headers.keySet().retainAll(IN_NOT_MODIFIED);
    }
    headers.putAll(read.headers());
    headers.put(LAST_MODIFIED, lastModified);
    headers.put("accept-ranges", "bytes");
    if (head.is("HeadObject") || read.range().length() == 0) {
      return Answer.empty(read.status(), headers);
    }
    var checked = CheckedRead.of(stored.record(), read.range()).withExtraReadLimit(0);
    return new Answer(
        read.status(), headers, read.range().length(), StoredRangeStream.open(checked, content));
  }

  private Headers withoutRange() {
    Map<String, String> others = new HashMap<>(headers());
    others.remove("range");
    return Headers.of(others);
  }
}
