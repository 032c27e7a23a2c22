package io.s3integrity.examples;

import io.s3integrity.chunked.SigningKey;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.Headers;
import io.s3integrity.http.Operation;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.verify.BodyVerifier;
import io.s3integrity.verify.PayloadSink;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Map;

public record VertxServer(Vertx vertx, Path directory, UploadPolicy policy) {
  public static void main(String[] args) {
    var policy = UploadPolicy.compatible().withSigningKey(SigningKey.fromSecret(args[1]));
    new VertxServer(Vertx.vertx(), Path.of(args[0]), policy).start(9000).await();
  }

  Future<HttpServer> start(int port) {
    var options = new HttpServerOptions().setHandle100ContinueAutomatically(true);
    return vertx.createHttpServer(options).requestHandler(this::handle).listen(port, "127.0.0.1");
  }

  private void handle(HttpServerRequest request) {
    var headers = Headers.of(request.pause().headers());
    try {
      var upload = UploadRequest.parse(request.method().name(), request.uri(), headers, policy);
      upload.require(Operation.PUT_OBJECT); // a copy or ?tagging is a PUT too
      vertx
          .executeBlocking(() -> new Staging(directory))
          .compose(
              file ->
                  store(request, upload, file)
                      .eventually(() -> vertx.executeBlocking(file::delete)))
          .onSuccess(etagAndChecksum -> request.response().headers().addAll(etagAndChecksum))
          .onComplete(stored -> request.response().end(), cause -> refuse(request, cause));
    } catch (IntegrityException e) {
      refuse(request, e);
    }
  }

  private Future<Map<String, String>> store(
      HttpServerRequest request, UploadRequest upload, Staging file) {
    BodyVerifier verifier = upload.newVerifier();
    PayloadSink sink = PayloadSink.writingTo(file.channel);
    Promise<Void> received = Promise.promise();
    request.exceptionHandler(received::tryFail).endHandler(received::tryComplete);
    request.handler(
        wire ->
            vertx
                .executeBlocking(
                    () -> {
                      verifier.update(ByteBuffer.wrap(wire.getBytes()), sink);
                      return wire;
                    })
                .onComplete(written -> request.fetch(1), received::tryFail)); // backpressure
    request.fetch(1);
    return received
        .future()
        .compose(end -> vertx.executeBlocking(() -> upload.responseHeaders(verifier.finish(sink))))
        .compose(headers -> vertx.executeBlocking(() -> file.commit(request.path())).map(headers));
  }

  private static void refuse(HttpServerRequest request, Throwable cause) {
    IntegrityException error = IntegrityException.answerTo(cause);
    request.handler(null).resume(); // drops what the client is still sending
    request
        .response()
        .setStatusCode(error.status())
        .putHeader("Content-Type", "application/xml")
        .end(error.toXml());
  }
}
