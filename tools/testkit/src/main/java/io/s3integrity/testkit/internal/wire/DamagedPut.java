package io.s3integrity.testkit.internal.wire;

import io.s3integrity.testkit.Damage;
import java.util.Optional;

/** An upload with one fault, and the error that S3 gives it. */
public record DamagedPut(PutSpec original, Damage damage) {
  public int status() {
    return code().equals("SignatureDoesNotMatch") ? 403 : 400;
  }

  public String code() {
    return Damages.code(damage, original.mode());
  }

  public Request toRequest(Server server, String target) {
    return new RequestWriter(original, Optional.of(damage)).write(server, target);
  }

  @Override
  public String toString() {
    return damage + " in " + original;
  }
}
