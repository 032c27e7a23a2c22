package io.s3integrity.examples;

import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.call.Address;
import io.s3integrity.call.Answer;
import io.s3integrity.call.PutCall;
import io.s3integrity.call.S3Call;
import io.s3integrity.call.S3Gate;
import io.s3integrity.file.StagedUpload;
import io.s3integrity.http.Headers;
import io.vertx.core.Future;
import io.vertx.core.MultiMap;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpVersion;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import org.apache.commons.codec.digest.DigestUtils;

public record VertxServer(Vertx vertx, Path directory, S3Gate gate) {
  public static void main(String[] args) {
    var gate = S3Gate.authenticating(RequestAuthenticator.create(), KeyLookup.of("test", args[1]));
    new VertxServer(Vertx.vertx(), Path.of(args[0]), gate).start(9000).await();
  }

  Future<HttpServer> start(int port) {
    var options = new HttpServerOptions().setHandle100ContinueAutomatically(true);
    return vertx.createHttpServer(options).requestHandler(this::handle).listen(port, "127.0.0.1");
  }

  private void handle(HttpServerRequest request) {
    Promise<Void> received = Promise.promise();
    request.pause().exceptionHandler(received::tryFail).endHandler(received::tryComplete);
    vertx
        .executeBlocking(() -> admit(request))
        .compose(put -> store(request, put, received))
        .otherwise(cause -> Answer.toFailure(request.method().name(), cause))
        .compose(answer -> send(request, answer));
  }

  private PutCall admit(HttpServerRequest request) throws IOException {
    var headers = request.headers();
    if (request.version() == HttpVersion.HTTP_2 && request.authority() != null) {
      // Vert.x keeps this apart from the headers, and it is signed.
      headers =
          MultiMap.caseInsensitiveMultiMap()
              .addAll(headers)
              .set("Host", request.authority().toString());
    }
    S3Call call = gate.admit(request.method().name(), request.uri(), Headers.of(headers));
    if (!(call instanceof PutCall put)) {
      throw call.notImplemented();
    }
    return put;
  }

  private Future<Answer> store(HttpServerRequest request, PutCall put, Promise<Void> received) {
    return vertx
        .executeBlocking(() -> StagedUpload.in(directory, put))
        .compose(
            staged ->
                receive(request, staged, received)
                    .compose(end -> vertx.executeBlocking(() -> commit(put, staged)))
                    .eventually(() -> close(staged)));
  }

  private Future<Void> receive(
      HttpServerRequest request, StagedUpload staged, Promise<Void> received) {
    request.handler(
        wire ->
            vertx
                .executeBlocking(() -> staged.write(ByteBuffer.wrap(wire.getBytes())))
                .onComplete(written -> request.fetch(1), received::tryFail)); // backpressure
    request.fetch(1);
    return received.future();
  }

  private Answer commit(PutCall put, StagedUpload staged) throws IOException {
    put.finish(
        staged.finish(),
        address -> {
          throw put.notImplemented(); // a condition
        });
    staged.commit(fileOf(put.address()));
    return put.answer();
  }

  private Path fileOf(Address address) {
    // A key can hold ../, so it is no file name.
    return directory.resolve(DigestUtils.sha256Hex(address.bucket() + "/" + address.key()));
  }

  private Future<Void> close(StagedUpload staged) {
    return vertx.executeBlocking(
        () -> {
          staged.close();
          return null;
        });
  }

  private Future<Void> send(HttpServerRequest request, Answer answer) {
    if (!request.isEnded()) {
      request.handler(null).resume(); // drops the rest of a refused body
    }
    var response = request.response();
    response.setStatusCode(answer.status()).headers().addAll(answer.headers());
    return vertx
        .executeBlocking(() -> Buffer.buffer(answer.body().readAllBytes()))
        .compose(response::end);
  }
}
