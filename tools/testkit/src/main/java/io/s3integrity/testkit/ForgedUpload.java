package io.s3integrity.testkit;

import io.s3integrity.testkit.internal.wire.ForgedPut;

/** An upload with one fault in its authentication, and the error that S3 gives it. Immutable. */
public final class ForgedUpload {
  private final ForgedPut put;
  private final Upload original;

  ForgedUpload(Upload original, Forgery forgery) {
    this.original = original;
    put = new ForgedPut(original.spec, forgery);
  }

  /** Returns the upload that a server without authentication would store. */
  public Upload original() {
    return original;
  }

  /** Returns the fault. */
  public Forgery forgery() {
    return put.forgery();
  }

  /** Returns the HTTP status that it must get. */
  public int status() {
    return put.status();
  }

  /** Returns the error code that it must get. */
  public String code() {
    return put.code();
  }

  /** Returns the request, as {@link Upload#toRequest} does. A presigned one has a longer target. */
  public SignedRequest toRequest(Endpoint endpoint, String target) {
    return new SignedRequest(put.toRequest(endpoint.server, target));
  }

  @Override
  public String toString() {
    return put.toString();
  }
}
