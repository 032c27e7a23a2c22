package io.s3integrity.internal.form;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.internal.header.S3Errors;
import io.s3integrity.verify.PayloadSink;
import java.io.IOException;
import java.nio.ByteBuffer;

/** Reads a form from the first byte of its file. What follows the file is checked and dropped. */
final class FileParser {
  /** A policy bounds only the file. */
  private static final long MAX_DROPPED = 64L << 20;

  private final FormRest rest;
  private final FormParser parser;
  private long length;
  private boolean isInLaterPart;
  private long dropped;

  FileParser(FormRest rest) {
    this.rest = rest;
    parser = FormParser.atContent(rest.delimiter());
  }

  /** Takes all of a buffer. The sink is as for {@link FormParser#parse}. */
  void parse(ByteBuffer wire, PayloadSink file) throws IOException {
    length += wire.remaining();
    dropped += hasFileEnded() ? wire.remaining() : 0;
    if (dropped > MAX_DROPPED) {
      throw new RequestRefusedException(S3Errors.tooLong());
    }
    while (wire.hasRemaining()) {
      isInLaterPart |= parser.parse(wire, isInLaterPart ? ignored -> {} : file).isPresent();
    }
  }

  boolean hasFileEnded() {
    return isInLaterPart || !parser.isInContent();
  }

  void finish() throws IntegrityException {
    parser.finish();
    rest.checkLength(length);
  }
}
