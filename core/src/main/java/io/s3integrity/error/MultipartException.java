package io.s3integrity.error;

import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * The list of parts in CompleteMultipartUpload is malformed or does not fit the upload: 400 {@code
 * InvalidPart}, {@code InvalidPartOrder}, {@code MalformedXML} and others. The upload stays usable.
 */
public final class MultipartException extends IntegrityException {
  private static final long serialVersionUID = 1L;

  private final @Nullable Integer partNumber;

  /** Reports a fault of the whole list. */
  public MultipartException(S3Error error) {
    super(error, error.message());
    this.partNumber = null;
  }

  /** Reports a fault of one part. */
  public MultipartException(S3Error error, int partNumber) {
    super(error, error.message() + " (part " + partNumber + ")");
    this.partNumber = partNumber;
  }

  /** Returns the part at fault, if one is. */
  public OptionalInt partNumber() {
    return partNumber == null ? OptionalInt.empty() : OptionalInt.of(partNumber);
  }
}
