package io.s3integrity.testkit.internal.wire;

import io.s3integrity.testkit.Damage;
import io.s3integrity.testkit.Mode;
import java.util.Optional;
import java.util.stream.Stream;

/** An upload with one fault, and the error that S3 gives it. */
public record DamagedPut(PutSpec original, Damage damage) {
  public int status() {
    return code().equals("SignatureDoesNotMatch") ? 403 : 400;
  }

  public String code() {
    return Damages.code(damage, original.mode());
  }

  /** A changed byte fails every digest and signature, and a server may report any of them. */
  public boolean failsSeveralChecks() {
    long checks =
        Stream.of(
                original.mode() == Mode.SHA256 || Modes.isSigned(original.mode()),
                original.algorithm().isPresent(),
                original.hasContentMd5())
            .filter(made -> made)
            .count();
    return damage == Damage.CHANGED_BYTE && checks > 1;
  }

  public Request toRequest(Server server, String target) {
    return new RequestWriter(original, Optional.of(damage)).write(server, target);
  }

  @Override
  public String toString() {
    return damage + " in " + original;
  }
}
