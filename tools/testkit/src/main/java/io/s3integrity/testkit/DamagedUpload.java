package io.s3integrity.testkit;

import java.util.Optional;

/** An upload with one fault, and the error that S3 gives it. Immutable. */
public final class DamagedUpload {
  private final Upload original;
  private final Damage damage;

  DamagedUpload(Upload original, Damage damage) {
    this.original = original;
    this.damage = damage;
  }

  /** Returns the upload as it was before the damage. */
  public Upload original() {
    return original;
  }

  /** Returns the fault. */
  public Damage damage() {
    return damage;
  }

  /** Returns the HTTP status that it must get. */
  public int status() {
    return code().equals("SignatureDoesNotMatch") ? 403 : 400;
  }

  /** Returns the error code that it must get. */
  public String code() {
    return damage.code(original.mode());
  }

  /** Returns the request, as {@link Upload#toRequest} does. */
  public SignedRequest toRequest(Endpoint endpoint, String target) {
    return new RequestWriter(original, Optional.of(damage)).write(endpoint, target);
  }

  @Override
  public String toString() {
    return damage + " in " + original;
  }
}
