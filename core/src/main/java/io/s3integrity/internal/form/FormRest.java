package io.s3integrity.internal.form;

import io.s3integrity.error.MalformedFramingException;
import java.util.OptionalLong;

/**
 * What is known of a form from the first byte of its file.
 *
 * @param fileOffset how many bytes of the body came before that
 * @param bodyLength that of the whole body, if the request states it
 */
public record FormRest(Delimiter delimiter, long fileOffset, OptionalLong bodyLength) {
  /** Nothing else shows that a host lost or repeated bytes between the fields and the file. */
  void checkLength(long length) throws MalformedFramingException {
    long total = fileOffset + length;
    if (total != bodyLength.orElse(total)) {
      throw new MalformedFramingException(
          "the form has %d bytes in place of %d: it was cut, or its body was not given from where its fields ended"
              .formatted(total, bodyLength.orElseThrow()));
    }
  }
}
