package io.s3integrity.object;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.internal.Require;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads an object that you have stored, and compares it with its {@link IntegrityRecord}. Use it
 * for the source of a copy, so that damaged bytes get no new, valid ETag. Immutable.
 *
 * <pre>{@code
 * var read = CheckedRead.of(record, new ByteRange(offset, length));
 * InputStream stored = openMyStorage(read.storedRange()); // can be more than that range
 * InputStream wanted = read.open(stored); // gives just that range
 * }</pre>
 *
 * <p>It compares the record's checksum, or the ETag if there is none. A digest covers a whole part
 * or object, so checking a range can take more stored bytes than it gives. The read that would give
 * the last byte of damaged content throws an {@link IntegrityException} with status 500.
 */
public final class CheckedRead {
  private final IntegrityRecord source;
  private final ByteRange wanted;
  private final boolean etagIsMd5;
  private final long extraReadLimit;

  /** In order, without gaps, and never empty. */
  private final List<StoredRun> runs;

  private CheckedRead(
      IntegrityRecord source, ByteRange wanted, boolean etagIsMd5, long extraReadLimit) {
    this.source = source;
    this.wanted = wanted;
    this.etagIsMd5 = etagIsMd5;
    this.extraReadLimit = extraReadLimit;
    this.runs = isWhole() ? List.of(StoredRun.whole(source, etagIsMd5)) : runsOfRange();
  }

  /** Reads all of an object or part. */
  public static CheckedRead of(IntegrityRecord source) {
    return of(source, new ByteRange(0, source.size()));
  }

  /**
   * Reads a range.
   *
   * @throws IllegalArgumentException if the range is not within the source
   */
  public static CheckedRead of(IntegrityRecord source, ByteRange wanted) {
    Require.that(wanted.end() <= source.size(), "The range is not within the source");
    return new CheckedRead(source, wanted, /* etagIsMd5= */ true, Long.MAX_VALUE);
  }

  /**
   * Never compares the ETag, for a host that supplied one that is no MD5, as under SSE-KMS.
   *
   * <p>That is enough if the copy's verifying stream reads straight from {@link #open}. Otherwise
   * say so in its expectations too.
   */
  public CheckedRead withOpaqueETags() {
    return new CheckedRead(source, wanted, /* etagIsMd5= */ false, extraReadLimit);
  }

  /**
   * Leaves a part unchecked, or an object that has no part checksums, if more than this many of its
   * bytes lie outside the range. Without a limit, copying such an object in N ranges reads it N
   * times.
   */
  public CheckedRead withExtraReadLimit(long bytes) {
    return new CheckedRead(source, wanted, etagIsMd5, Require.notNegative(bytes, "the limit"));
  }

  /** Returns the bytes that {@link #open} has to be given, which include the wanted ones. */
  public ByteRange storedRange() {
    long offset = runs.get(0).range().offset();
    return new ByteRange(offset, runs.get(runs.size() - 1).range().end() - offset);
  }

  /** Tells whether a digest vouches for every wanted byte. */
  public boolean isContentChecked() {
    return wanted.length() == 0 || runs.stream().allMatch(run -> run.digest().isPresent());
  }

  /**
   * Returns the wanted bytes. Closing the stream closes the one given.
   *
   * @param stored exactly the bytes of {@link #storedRange()}
   */
  public InputStream open(InputStream stored) {
    if (!isWhole()) {
      return new CheckedRangeStream(stored, runs, wanted);
    }
    // A verifying stream round this one uses its digests, and what it knows of the ETag.
    Expectations.Builder expected = runs.get(0).expectations().toBuilder();
    return VerifyingInputStream.of(
        stored, (etagIsMd5 ? expected : expected.withOpaqueETags()).build());
  }

  private boolean isWhole() {
    return wanted.length() == source.size();
  }

  private List<StoredRun> runsOfRange() {
    List<StoredRun> checkable =
        source.partChecksums().isEmpty()
            ? List.of(StoredRun.whole(source, etagIsMd5))
            : source.parts().stream().map(StoredRun::of).toList();
    List<StoredRun> needed = new ArrayList<>();
    for (StoredRun run : checkable) {
      long start = Math.max(run.range().offset(), wanted.offset());
      long length = Math.min(run.range().end(), wanted.end()) - start;
      if (length > 0) {
        boolean worthReading =
            run.digest().isPresent() && run.range().length() - length <= extraReadLimit;
        needed.add(worthReading ? run : StoredRun.unchecked(new ByteRange(start, length)));
      }
    }
    return needed.isEmpty() ? List.of(StoredRun.unchecked(wanted)) : List.copyOf(needed);
  }
}
