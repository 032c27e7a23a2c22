package io.s3integrity.servlet;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.UnsupportedEncodingException;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A request's choice between its stream and its reader, which lasts through all its dispatches. The
 * charset is kept here too: a container ignores one once the filter has opened its stream, and
 * knows nothing of our reader.
 */
final class PayloadAccess {
  private volatile Optional<String> encoding = Optional.empty();
  private volatile @Nullable BufferedReader reader;
  private volatile boolean gaveStream;

  PayloadStream stream(Supplier<PayloadStream> payload) {
    if (hasReader()) {
      throw new IllegalStateException("getReader() has already been called");
    }
    gaveStream = true;
    return payload.get();
  }

  BufferedReader reader(Supplier<PayloadStream> payload, @Nullable String charset)
      throws UnsupportedEncodingException {
    BufferedReader given = reader;
    if (given == null) {
      PayloadStream bytes = payload.get();
      if (gaveStream) {
        throw new IllegalStateException("getInputStream() has already been called");
      }
      given =
          new BufferedReader(new InputStreamReader(bytes, Objects.toString(charset, "ISO-8859-1")));
      reader = given;
    }
    return given;
  }

  boolean hasReader() {
    return reader != null;
  }

  Optional<String> encoding() {
    return encoding;
  }

  void choose(Optional<String> chosen) {
    encoding = chosen;
  }
}
