package io.s3integrity.error;

import java.io.IOException;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Optional;
import java.util.Set;

/**
 * A request or payload that must be refused. Answer with {@link #status()} and {@link #toXml()},
 * which are those that S3 would send, and store nothing. {@link #getMessage()} is one line that is
 * safe to log.
 *
 * <p>The fault is usually the client's. It is the other server's if a download is damaged. It is
 * your own if stored content is, such as the source of a copy, and the status is then 500.
 *
 * <p>Frameworks wrap exceptions, so use {@link #find} or {@link #answerTo} to get one out. To
 * refuse a request for a reason of your own, throw a {@link RequestRefusedException}.
 */
public abstract sealed class IntegrityException extends IOException
    permits ChecksumMismatchException,
        ContentMd5MismatchException,
        ETagMismatchException,
        InvalidHeaderException,
        InvalidRangeException,
        MalformedFramingException,
        MalformedTrailerException,
        MultipartException,
        PreconditionException,
        RequestRefusedException,
        Sha256MismatchException,
        SignatureMismatchException,
        SizeMismatchException,
        TooLargeException,
        TooSmallException {
  private static final long serialVersionUID = 1L;

  private final S3Error error;

  IntegrityException(S3Error error, String detail) {
    super(error.code() + ": " + detail);
    this.error = error;
  }

  /** Finds the first integrity failure in a chain of causes, starting with the throwable itself. */
  public static Optional<IntegrityException> find(Throwable throwable) {
    Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    for (Throwable each = throwable; each != null && seen.add(each); each = each.getCause()) {
      if (each instanceof IntegrityException found) {
        return Optional.of(found);
      }
    }
    return Optional.empty();
  }

  /**
   * Returns what to answer for any failure: the one that {@link #find} finds, or else a 500 {@code
   * InternalError} that has the throwable as its cause and tells the client nothing of it.
   */
  public static IntegrityException answerTo(Throwable throwable) {
    return find(throwable).orElseGet(() -> internalError(throwable));
  }

  private static IntegrityException internalError(Throwable cause) {
    var error =
        new RequestRefusedException(
            S3Error.of(
                500, "InternalError", "We encountered an internal error. Please try again."));
    error.initCause(cause);
    return error;
  }

  /** Returns S3's response, to which a host can add elements such as {@code RequestId}. */
  public final S3Error error() {
    return error;
  }

  /** Returns the HTTP status. */
  public final int status() {
    return error.status();
  }

  /** Returns S3's error code, such as {@code BadDigest}. */
  public final String code() {
    return error.code();
  }

  /** Returns S3's XML body, to be sent as UTF-8 with the type {@code application/xml}. */
  public final String toXml() {
    return error.toXml();
  }
}
