package io.s3integrity.testkit;

import io.s3integrity.testkit.internal.wire.DamagedPut;

/** An upload with one fault, and the error that S3 gives it. Immutable. */
public final class DamagedUpload {
  private final DamagedPut put;
  private final Upload original;

  DamagedUpload(Upload original, Damage damage) {
    this.original = original;
    put = new DamagedPut(original.spec, damage);
  }

  /** Returns the upload as it was before the damage. */
  public Upload original() {
    return original;
  }

  /** Returns the fault. */
  public Damage damage() {
    return put.damage();
  }

  /** Returns the HTTP status that it must get. */
  public int status() {
    return put.status();
  }

  /** Returns the error code that it must get. */
  public String code() {
    return put.code();
  }

  /** Returns the request, as {@link Upload#toRequest} does. */
  public SignedRequest toRequest(Endpoint endpoint, String target) {
    return new SignedRequest(put.toRequest(endpoint.server, target));
  }

  @Override
  public String toString() {
    return put.toString();
  }
}
