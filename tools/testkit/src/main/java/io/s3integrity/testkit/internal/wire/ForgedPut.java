package io.s3integrity.testkit.internal.wire;

import io.s3integrity.testkit.Forgery;
import java.util.Optional;

/** An upload with one fault in its authentication, and the error that S3 gives it. */
public record ForgedPut(PutSpec original, Forgery forgery) {
  public int status() {
    return 403;
  }

  public String code() {
    return Forgeries.code(forgery);
  }

  public Request toRequest(Server server, String target) {
    return new RequestWriter(original, Optional.of(forgery)).write(server, target);
  }

  @Override
  public String toString() {
    return forgery + " in " + original;
  }
}
