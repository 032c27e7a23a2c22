package io.s3integrity.call;

import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.Headers;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Form;
import io.s3integrity.testing.SigV4;
import io.s3integrity.verify.BodyVerifier;
import io.s3integrity.verify.PayloadSink;
import io.s3integrity.verify.VerifiedPayload;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.CompletionException;

/** The two ways in which a host takes a form, each to the end of its call. */
enum Forms {
  READ {
    @Override
    VerifiedPayload take(S3Gate gate, Request request, Taken taken) throws IOException {
      InputStream body = Bytes.stream(request.pieces());
      S3Call call = gate.admit(request.method(), request.target(), request.headers(), body);
      if (!(call instanceof PutCall put)) {
        throw call.notImplemented();
      }
      taken.call = put;
      var payload = put.open(body);
      payload.transferTo(taken.staged);
      return payload.result();
    }
  },

  PUSHED {
    @Override
    VerifiedPayload take(S3Gate gate, Request request, Taken taken) throws IOException {
      var random = new Random(request.pieces().size());
      Queue<ByteBuffer> pieces = new ArrayDeque<>();
      request.pieces().forEach(piece -> pieces.add(Bytes.anyBuffer(piece, random)));
      pieces.forEach(
          piece ->
              piece.order(random.nextBoolean() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN));
      taken.call = admit(gate, request, pieces);
      BodyVerifier verifier = taken.call.newVerifier();
      PayloadSink sink = PayloadSink.writingTo(Channels.newChannel(taken.staged));
      for (ByteBuffer piece : pieces) {
        verifier.update(piece, sink);
      }
      return verifier.finish(sink);
    }

    private PutCall admit(S3Gate gate, Request request, Queue<ByteBuffer> pieces)
        throws IOException {
      Optional<PendingForm> form =
          gate.beginForm(request.method(), request.target(), request.headers());
      while (form.isPresent() && !pieces.isEmpty() && !form.get().read(pieces.element())) {
        pieces.remove();
      }
      try {
        S3Call call =
            (form.isPresent()
                    ? form.get().admit()
                    : gate.admitAsync(request.method(), request.target(), request.headers()))
                .toCompletableFuture()
                .join();
        return (PutCall) call;
      } catch (CompletionException e) {
        throw (IntegrityException) e.getCause();
      }
    }
  };

  static final RequestAuthenticator AUTHENTICATOR =
      RequestAuthenticator.create().withClock(SigV4.CLOCK);
  static final KeyLookup KEYS = KeyLookup.of(SigV4.ACCESS_KEY, SigV4.SECRET);
  static final S3Gate GATE = S3Gate.authenticating(AUTHENTICATOR, KEYS);

  record Request(String method, String target, Headers headers, List<byte[]> pieces) {}

  /** All that a host has in the end. */
  static final class Taken {
    final ByteArrayOutputStream staged = new ByteArrayOutputStream();
    PutCall call;
    StoredObject value;
    IntegrityException refusal;

    String file() {
      return Bytes.text(staged.toByteArray());
    }

    String outcome() throws IOException {
      return refusal == null
          ? String.valueOf(call.answer().status())
          : refusal.status() + " " + refusal.code();
    }
  }

  abstract VerifiedPayload take(S3Gate gate, Request request, Taken taken) throws IOException;

  Taken send(S3Gate gate, Request request) throws IOException {
    var taken = new Taken();
    try {
      VerifiedPayload payload = take(gate, request, taken);
      taken.value = taken.call.finish(payload, Calls.NOTHING);
    } catch (IntegrityException e) {
      taken.refusal = e;
    }
    return taken;
  }

  Taken send(S3Gate gate, Form.Post post, List<byte[]> pieces) throws IOException {
    return send(gate, new Request("POST", post.target(), Headers.of(post.lines()), pieces));
  }

  Taken send(S3Gate gate, Form.Post post) throws IOException {
    return send(gate, post, List.of(Form.bytes(post.body())));
  }
}
