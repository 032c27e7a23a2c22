package io.s3integrity.internal.files;

/** A type of its own, since it fails one file where a listener's exception stops them all. */
public final class PartSizeException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  public PartSizeException(String message) {
    super(message);
  }
}
