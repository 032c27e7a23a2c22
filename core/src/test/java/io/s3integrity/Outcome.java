package io.s3integrity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.testing.Bytes;
import io.s3integrity.verify.BodyVerifier;
import io.s3integrity.verify.VerifiedPayload;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.WritableByteChannel;
import java.util.List;

/** What a consumer saw of a body: its bytes, and a result or a failure. */
@SuppressWarnings("ArrayRecordComponent") // Never compared as a whole.
public record Outcome(byte[] bytes, VerifiedPayload result, IntegrityException failure) {
  public static Outcome pushed(BodyVerifier verifier, List<byte[]> pieces) throws IOException {
    var out = new ByteArrayOutputStream();
    WritableByteChannel channel = Channels.newChannel(out);
    try {
      for (byte[] piece : pieces) {
        verifier.update(ByteBuffer.wrap(piece), channel::write);
      }
      VerifiedPayload result = verifier.finish(channel::write);
      return new Outcome(out.toByteArray(), result, null);
    } catch (IntegrityException e) {
      assertThatThrownBy(() -> verifier.finish(channel::write)).isSameAs(e);
      assertThatThrownBy(() -> verifier.update(ByteBuffer.allocate(1), channel::write)).isSameAs(e);
      return new Outcome(out.toByteArray(), null, e);
    }
  }

  public static Outcome pulled(VerifyingInputStream in) throws IOException {
    var out = new ByteArrayOutputStream();
    try (in) {
      in.transferTo(out);
      return new Outcome(out.toByteArray(), in.result(), null);
    } catch (IntegrityException e) {
      assertThatThrownBy(in::read).isSameAs(e);
      return new Outcome(out.toByteArray(), null, e);
    }
  }

  /** Returns the payload or the error, having checked that a refused payload stayed incomplete. */
  public String summary(long size) {
    if (failure == null) {
      return Bytes.text(bytes);
    }
    assertThat((long) bytes.length).isLessThan(Math.max(size, 1));
    return failure.status() + " " + failure.code();
  }
}
