package io.s3integrity.cli.process;

import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;

/** Says in plain words why something failed. */
public final class FailureText {
  private FailureText() {}

  public static String describe(Exception failure) {
    return failure instanceof FileSystemException file
        ? file.getFile() + ": " + reason(failure)
        : reason(failure);
  }

  public static String reason(Exception failure) {
    if (failure instanceof NoSuchFileException) {
      return "No such file or directory";
    }
    if (failure instanceof AccessDeniedException) {
      return "Permission denied";
    }
    if (failure instanceof FileAlreadyExistsException) {
      return "Not a directory";
    }
    if (failure instanceof InvalidPathException) {
      return "Not a file name in this locale; try LC_ALL=C.UTF-8";
    }
    String reason =
        failure instanceof FileSystemException file ? file.getReason() : failure.getMessage();
    return Objects.requireNonNullElse(reason, failure.getClass().getSimpleName());
  }
}
