package io.s3integrity.error;

import io.s3integrity.internal.Text;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A header or query parameter is missing, malformed or at odds with another. The status and code
 * are those that S3 gives the case.
 */
public final class InvalidHeaderException extends IntegrityException {
  private static final long serialVersionUID = 1L;

  private final String name;
  private final @Nullable String value;

  /** Reports a header, with a null value if it is missing. */
  public InvalidHeaderException(S3Error error, String name, @Nullable String value) {
    super(
        error,
        error.message()
            + " ("
            + Text.quote(name)
            + (value == null ? " is absent)" : " is " + Text.quote(value) + ")"));
    this.name = name;
    this.value = value;
  }

  /** Returns the header's name in lower case, or the parameter's name. */
  public String name() {
    return name;
  }

  /** Returns the value as the client sent it, or empty if it is missing. */
  public Optional<String> value() {
    return Optional.ofNullable(value);
  }
}
