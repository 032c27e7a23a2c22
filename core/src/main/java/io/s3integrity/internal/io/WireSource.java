package io.s3integrity.internal.io;

import static java.util.Objects.requireNonNull;

import java.io.FilterInputStream;
import java.io.InputStream;

/**
 * A body as a peer sent it, with the push engine that is to decode it. This is how later packages
 * hand their engine to {@code VerifyingInputStream.of} without a public way to do so.
 *
 * @param <F> a function from expectations and hashing to a verifier, which this package cannot name
 */
public final class WireSource<F> extends FilterInputStream {
  private final F engines;

  public WireSource(InputStream wire, F engines) {
    super(requireNonNull(wire));
    this.engines = engines;
  }

  public F engines() {
    return engines;
  }
}
