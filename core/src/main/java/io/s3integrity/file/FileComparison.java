package io.s3integrity.file;

import io.s3integrity.Checksum;
import java.util.List;
import java.util.Optional;

/** How a file compares with an {@link ExpectedContent}. Immutable. */
public final class FileComparison {
  /** Whether the file is the object. */
  public enum Verdict {
    /** The file has the expected ETag or checksum. */
    MATCH,
    /** It has another size or value, or too few bytes for the value's number of parts. */
    MISMATCH,
    /** There is no value to compare, or no part size that was tried gives it. */
    CANNOT_TELL
  }

  private final Verdict verdict;
  private final long size;
  private final Optional<Checksum> computed;
  private final List<Long> partSizes;

  FileComparison(Verdict verdict, long size, Optional<Checksum> computed, List<Long> partSizes) {
    this.verdict = verdict;
    this.size = size;
    this.computed = computed;
    this.partSizes = partSizes;
  }

  /** Returns the verdict. */
  public Verdict verdict() {
    return verdict;
  }

  /** Returns the file's size. */
  public long size() {
    return size;
  }

  /**
   * Returns the file's own value, if the verdict rests on one. For an ETag it is an MD5, which
   * {@link io.s3integrity.ETag#fromMd5} turns back into one.
   */
  public Optional<Checksum> computed() {
    return computed;
  }

  /**
   * Returns the part size that this value was computed with. There is none for a value of one
   * piece, and there are several for a client that doubles its part size along the way.
   */
  public List<Long> partSizes() {
    return partSizes;
  }

  @Override
  public String toString() {
    return verdict + " of " + size + " bytes" + computed.map(value -> " with " + value).orElse("");
  }
}
