package io.s3integrity.call;

import static java.util.Objects.requireNonNull;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.Operation;
import io.s3integrity.multipart.MultipartUpload;
import io.s3integrity.object.ByteRange;
import io.s3integrity.object.CheckedRead;
import io.s3integrity.object.CopyRules;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.VerifiedPayload;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * UploadPartCopy. Its payload comes from a stored object, as that of a {@link CopyCall} does, and
 * it then goes on as a {@link PartCall}.
 */
public final class PartCopyCall extends S3Call {
  private final UploadName upload;
  private final int partNumber;
  private final CopySource source;
  private @Nullable MultipartUpload rules;

  PartCopyCall(CallHead head) throws IntegrityException {
    super(head, Operation.OTHER);
    upload = UploadName.in(head);
    partNumber = head.partNumber();
    source = new CopySource(head);
  }

  /** Returns the object that the upload is to make. */
  public Address address() {
    return upload.address();
  }

  /** Returns the id under which to look the upload up. */
  public String uploadId() {
    return upload.id();
  }

  /** Returns the part's number, from 1 to 10000. */
  public int partNumber() {
    return partNumber;
  }

  /** Returns the object to read, which the signer needs the right to read. */
  public Address source() {
    return source.address();
  }

  /**
   * Checks that the upload exists. Call it again under the lock that puts the part in place.
   *
   * @param stored what you have under {@link #uploadId()}, or empty if there is none
   * @throws IntegrityException 404 {@code NoSuchUpload}
   */
  public void checkUpload(Optional<StoredUpload> stored) throws IOException {
    progress.run(() -> upload.require(stored));
  }

  /**
   * Returns the bytes to store. If the source is damaged, the read that would complete them throws,
   * with status 500. Closing the stream closes the source's.
   *
   * @param storedUpload as for {@link #checkUpload}
   * @param storedSource the value of {@link #source()}
   * @param content opens the bytes of that same version at a range's offset. They may go on past
   *     its end. The range can be wider than what is copied, since a digest covers a whole part or
   *     object
   * @throws IntegrityException if there is no such upload, a condition on the source fails, or the
   *     range is not within it
   */
  public VerifyingInputStream open(
      Optional<StoredUpload> storedUpload,
      StoredObject storedSource,
      IoFunction<ByteRange, InputStream> content)
      throws IOException {
    return progress.open(
        () -> {
          requireVerdict();
          rules = upload.require(storedUpload).rules();
          source.checkConditions(storedSource);
          ByteRange range = CopyRules.sourceRange(head.headers, storedSource.record());
          Expectations ofPart = rules.partCopyExpectations();
          ofPart.checkBounds(range.length());
          return source.open(CheckedRead.of(storedSource.record(), range), content, ofPart);
        });
  }

  /**
   * Returns the value to store with the copied bytes.
   *
   * @param payload the result of the stream that {@link #open} gave
   * @throws IllegalArgumentException if the result is of any other bytes
   */
  public StoredObject finish(VerifiedPayload payload) throws IOException {
    progress.requireResultOfOpened(payload);
    MultipartUpload ofUpload = requireNonNull(rules);
    var part = StoredObject.now(ofUpload.part(payload), Map.of());
    progress.succeed(
        new ResponseXml("CopyPartResult")
            .addLastModified(part)
            .add(ofUpload.xmlValues(part.record()))
            .toAnswer());
    return part;
  }

  /**
   * Returns the success to send once the part is stored.
   *
   * @throws IOException what an earlier step threw, if one failed
   */
  public Answer answer() throws IOException {
    return progress.answer();
  }
}
