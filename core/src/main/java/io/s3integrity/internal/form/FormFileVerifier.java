package io.s3integrity.internal.form;

import io.s3integrity.verify.BodyVerifier;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.PayloadSink;
import io.s3integrity.verify.PayloadVerifier;
import io.s3integrity.verify.VerifiedPayload;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * Verifies the rest of a form as it is pushed in, and gives the sink its file. Any byte could be
 * the file's last, so the latest always waits for another or for the verdict. The caller has to
 * keep it failed.
 */
public final class FormFileVerifier implements BodyVerifier {
  private static final Expectations NOTHING = Expectations.builder().withoutMd5().build();

  private final FileParser parser;
  private final PayloadVerifier verifier;

  /** Checks nothing, and keeps the promises that a sink is given. */
  private final PayloadVerifier outlet = PayloadVerifier.of(NOTHING);

  private ByteBuffer latestByte = ByteBuffer.allocate(0);

  public FormFileVerifier(FormRest rest, PayloadVerifier verifier) {
    this.parser = new FileParser(rest);
    this.verifier = verifier;
  }

  @Override
  public void update(ByteBuffer body, PayloadSink sink) throws IOException {
    parser.parse(body, piece -> take(piece, sink));
  }

  @Override
  public VerifiedPayload finish(PayloadSink sink) throws IOException {
    parser.finish();
    VerifiedPayload verified = verifier.finish();
    outlet.update(latestByte, sink);
    return verified;
  }

  private void take(ByteBuffer piece, PayloadSink sink) throws IOException {
    int start = piece.position();
    int last = piece.limit() - 1;
    verifier.update(piece);
    outlet.update(latestByte, sink);
    latestByte = ByteBuffer.wrap(new byte[] {piece.get(last)});
    outlet.update(piece.position(start).limit(last), sink);
  }
}
