package io.s3integrity.call;

import static java.util.Objects.requireNonNull;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.MalformedFramingException;
import io.s3integrity.internal.io.BlockInputStream;
import io.s3integrity.internal.io.Failures;
import java.io.IOException;
import java.io.InputStream;

/** A request's body, which fails because its client has gone or has broken HTTP's framing. */
final class RequestBodyStream extends BlockInputStream {
  private final InputStream body;

  RequestBodyStream(InputStream body) {
    this.body = requireNonNull(body);
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    try {
      return body.read(buffer, offset, length);
    } catch (IOException e) {
      if (e instanceof IntegrityException || Failures.isInterrupt(e)) {
        throw e;
      }
      var cut = new MalformedFramingException("the body was cut short, or its framing is broken");
      cut.initCause(e);
      throw cut;
    }
  }

  @Override
  public int available() throws IOException {
    return body.available();
  }

  @Override
  public void close() throws IOException {
    body.close();
  }
}
