package io.s3integrity.file;

/** A type of its own, since it fails one file where a listener's exception stops them all. */
final class PartSizeException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  PartSizeException(String message) {
    super(message);
  }
}
