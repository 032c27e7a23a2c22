package io.s3integrity.call;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.Operation;
import io.s3integrity.internal.Require;
import io.s3integrity.multipart.CompleteRequest;
import io.s3integrity.object.IntegrityRecord;
import io.s3integrity.object.WriteConditions;
import io.s3integrity.object.XmlValues;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.VerifiedPayload;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * CompleteMultipartUpload, which makes an object of the parts that its body lists.
 *
 * <pre>{@code
 * complete.readBody(body);
 * synchronized (lock) { // keeps the parts as they are
 *   if (complete.prepare(findUpload(id), findParts(id), this::findObject)) {
 *     try (var payload = complete.open(number -> openPart(id, number))) {
 *       payload.transferTo(staging); // throws if a part is damaged
 *       commit(complete.address(), staging, complete.finish(payload.result(), this::findObject));
 *     }
 *     removeUpload(id);
 *   }
 * }
 * return complete.answer();
 * }</pre>
 */
public final class CompleteUploadCall extends S3Call {
  /** The object that the list makes, and its parts by their numbers. */
  private record Plan(
      StoredUpload upload, IntegrityRecord record, SortedMap<Integer, IntegrityRecord> parts) {}

  private final UploadName upload;
  private final ConditionalWrite destination;
  private @Nullable CompleteRequest list;
  private @Nullable Plan plan;

  CompleteUploadCall(CallHead head) throws IntegrityException {
    super(head, Operation.COMPLETE_MULTIPART_UPLOAD);
    upload = UploadName.in(head);
    destination = new ConditionalWrite(upload.address(), WriteConditions.ofComplete(head.headers));
  }

  /** Returns the object that the upload is to make. */
  public Address address() {
    return upload.address();
  }

  /** Returns the id under which to look the upload up. */
  public String uploadId() {
    return upload.id();
  }

  @Override
  void read(InputStream source) throws IOException {
    list = CompleteRequest.parse(uploadId(), head.headers, body.open(source));
  }

  /**
   * Returns the numbers of the listed parts, in the object's order.
   *
   * @throws IllegalStateException if the list has not been read with {@link #readBody}
   */
  public List<Integer> partNumbers() {
    return list().partNumbers();
  }

  /**
   * Compares the list with the stored parts, and evaluates the conditions. A refusal leaves the
   * upload usable.
   *
   * @param stored what you have under {@link #uploadId()}, or empty if there is none
   * @param parts the values of its parts by their numbers, of which only the listed ones count
   * @param objects finds the object that an address holds now
   * @return true if the object is to be made. It is false if this request has made it already, and
   *     was sent again: then store nothing, and send {@link #answer()}
   * @throws IntegrityException such as {@code NoSuchUpload}, {@code InvalidPart} or 412
   */
  public boolean prepare(
      Optional<StoredUpload> stored,
      Map<Integer, StoredObject> parts,
      IoFunction<Address, Optional<StoredObject>> objects)
      throws IOException {
    Require.state(plan == null, "The object has been prepared already");
    return progress.call(
        () -> {
          CompleteRequest listed = list();
          try {
            Plan matched = plan(upload.require(stored), listed, parts);
            destination.check(objects);
            plan = matched;
            return true;
          } catch (IntegrityException refusal) {
            StoredObject earlier =
                objects.apply(address()).filter(this::wasMadeByThis).orElseThrow(() -> refusal);
            progress.succeed(answerFor(earlier.record()));
            return false;
          }
        });
  }

  private static Plan plan(
      StoredUpload upload, CompleteRequest list, Map<Integer, StoredObject> stored)
      throws IntegrityException {
    SortedMap<Integer, IntegrityRecord> parts = new TreeMap<>();
    for (int number : list.partNumbers()) {
      StoredObject part = stored.get(number);
      if (part != null) {
        parts.put(number, part.record());
      }
    }
    return new Plan(upload, upload.rules().complete(list, parts), parts);
  }

  private boolean wasMadeByThis(StoredObject object) {
    boolean hasOnlyTheId =
        object.completion().equals(Optional.of(uploadId())) && !uploadId().contains(" ");
    return (hasOnlyTheId || object.completion().equals(completion(object.record())))
        && list().listsPartsOf(object.record());
  }

  private Optional<String> completion(IntegrityRecord record) {
    return Optional.of(uploadId() + " " + list().fingerprint(record));
  }

  /**
   * Returns the object's bytes. If a part is damaged, the read that would complete that part
   * throws, with status 500.
   *
   * @param content opens the bytes of the part of this number, which may go on past its end. One
   *     part is open at a time
   * @throws IllegalStateException unless {@link #prepare} has returned true
   */
  public VerifyingInputStream open(IoFunction<Integer, InputStream> content) throws IOException {
    Plan matched = progress.call(this::plan);
    Expectations whole =
        Expectations.builder()
            .storedContent()
            .suppliedETag(matched.record().etag())
            .size(matched.record().size())
            .build();
    return progress.open(
        () -> VerifyingInputStream.of(new JoinedParts(matched.parts(), content), whole));
  }

  /**
   * Evaluates the conditions again, and returns the value to store with the joined bytes.
   *
   * @param payload the result of the stream that {@link #open} gave
   * @param objects as for {@link #prepare}
   * @throws IllegalArgumentException if the result is of any other bytes
   */
  public StoredObject finish(
      VerifiedPayload payload, IoFunction<Address, Optional<StoredObject>> objects)
      throws IOException {
    progress.requireResultOfOpened(payload);
    return store(objects);
  }

  /**
   * Does what {@link #finish} does for a host that joins the parts of {@link #partNumbers()} where
   * they lie. Damage to a stored part then shows only when the object is read.
   *
   * @throws IllegalStateException if the parts have been opened
   */
  public StoredObject finishWithoutReading(IoFunction<Address, Optional<StoredObject>> objects)
      throws IOException {
    Require.state(
        !progress.hasOpened(), "The parts have been opened, so finish needs their result");
    return store(objects);
  }

  private StoredObject store(IoFunction<Address, Optional<StoredObject>> objects)
      throws IOException {
    Plan matched = progress.call(this::plan);
    checkConditions(objects);
    progress.succeed(answerFor(matched.record()));
    return new StoredObject(
        matched.record(),
        Instant.now(),
        matched.upload().headersOfObject(),
        completion(matched.record()));
  }

  /**
   * Evaluates the request's conditions, such as {@code If-None-Match: *}. Call it under the lock
   * that puts the object in place, unless {@code finish} runs there.
   *
   * @param objects finds the object that an address holds now
   * @throws IntegrityException 412, or 404 for {@code If-Match} without an object
   */
  public void checkConditions(IoFunction<Address, Optional<StoredObject>> objects)
      throws IOException {
    progress.run(() -> destination.check(objects));
  }

  /**
   * Returns the success to send once the object is stored.
   *
   * @throws IOException what an earlier step threw, if one failed
   */
  public Answer answer() throws IOException {
    return progress.answer();
  }

  private Answer answerFor(IntegrityRecord record) {
    return new ResponseXml("CompleteMultipartUploadResult")
        .add("Location", head.url())
        .add(address())
        .add(XmlValues.result(record))
        .toAnswer();
  }

  private CompleteRequest list() {
    return Require.done(list, "The list has not been read: call readBody first");
  }

  private Plan plan() {
    return Require.done(plan, "There is no object to make unless prepare has returned true");
  }
}
