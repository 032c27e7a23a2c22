package io.s3integrity.cli.values;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A file could be read, but its content is not what it has to be. */
public class SavedFileException extends IOException {
  private static final long serialVersionUID = 1L;

  protected SavedFileException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }

  /** Says where in the file this is. */
  public SavedFileException at(String place) {
    return new SavedFileException(place + ": " + getMessage(), this);
  }
}
