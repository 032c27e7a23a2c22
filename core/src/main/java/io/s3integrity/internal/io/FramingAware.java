package io.s3integrity.internal.io;

/** A sink that fetches the body itself, and so can read payload straight to where it is wanted. */
public interface FramingAware {
  /** Learns after each update how many of the next wire bytes are known to be payload. */
  void payloadAhead(long bytes);
}
