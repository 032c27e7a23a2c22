package io.s3integrity.internal.io;

/** A stream without a declared size that can still tell which read was its last. */
public interface KnowsItsEnd {
  /** Tells whether the next read would report the end, and could not fail. */
  boolean isAtEnd();
}
