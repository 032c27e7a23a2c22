package io.s3integrity.testkit;

import java.util.Optional;

/** An upload with one fault in its authentication, and the error that S3 gives it. Immutable. */
public final class ForgedUpload {
  private final Upload original;
  private final Forgery forgery;

  ForgedUpload(Upload original, Forgery forgery) {
    this.original = original;
    this.forgery = forgery;
  }

  /** Returns the upload that a server without authentication would store. */
  public Upload original() {
    return original;
  }

  /** Returns the fault. */
  public Forgery forgery() {
    return forgery;
  }

  /** Returns the HTTP status that it must get. */
  public int status() {
    return 403;
  }

  /** Returns the error code that it must get. */
  public String code() {
    return forgery.code();
  }

  /** Returns the request, as {@link Upload#toRequest} does. A presigned one has a longer target. */
  public SignedRequest toRequest(Endpoint endpoint, String target) {
    return new RequestWriter(original, Optional.of(forgery)).write(endpoint, target);
  }

  @Override
  public String toString() {
    return forgery + " in " + original;
  }
}
