package io.s3integrity.testkit.internal.wire;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A request got no whole answer. */
public final class NoAnswerException extends IOException {
  public enum Kind {
    /** No connection could be made. */
    UNREACHABLE,
    /** The timeout passed. */
    SILENT,
    /** The connection broke, which can destroy an answer that was on its way. */
    RESET,
    /** The connection ended, or what came was no HTTP. */
    GARBLED
  }

  public final Kind kind;

  NoAnswerException(Kind kind, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.kind = kind;
  }

  /** Tells whether the next request would likely have to wait in vain too. */
  public boolean isStall() {
    return kind == Kind.UNREACHABLE || kind == Kind.SILENT;
  }
}
