package io.s3integrity.file;

import io.s3integrity.internal.io.FailureLatch;
import java.io.IOException;
import java.nio.file.Path;

/**
 * What came of one {@link FileJob}. Immutable.
 *
 * @param <T> the type of the result
 */
public final class HashedFile<T> {
  /**
   * Takes each file's outcome. What it throws stops the work.
   *
   * @param <T> the type of the results
   */
  @FunctionalInterface
  public interface Receiver<T> {
    /** Takes the next outcome. */
    void accept(HashedFile<T> hashed) throws IOException;
  }

  private final Path file;
  private final FailureLatch.Step<T> outcome;

  HashedFile(Path file, FailureLatch.Step<T> outcome) {
    this.file = file;
    this.outcome = outcome;
  }

  /** Returns the path as the job gave it. */
  public Path file() {
    return file;
  }

  /**
   * Returns the digests.
   *
   * @throws IOException if the file could not be read
   * @throws IllegalArgumentException if the part size gives more than 10000 parts
   */
  public T result() throws IOException {
    return outcome.run();
  }
}
