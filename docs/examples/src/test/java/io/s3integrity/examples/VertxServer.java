package io.s3integrity.examples;

import io.s3integrity.chunked.SigningKey;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.error.S3Error;
import io.s3integrity.file.StagedUpload;
import io.s3integrity.http.Headers;
import io.s3integrity.http.Operation;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.codec.digest.DigestUtils;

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
    Promise<Void> received = Promise.promise();
    request.pause().exceptionHandler(received::tryFail).endHandler(received::tryComplete);
    vertx
        .executeBlocking(() -> stage(request))
        .compose(staged -> store(request, staged, received).eventually(() -> close(staged)))
        .onSuccess(headers -> request.response().headers().addAll(headers))
        .onComplete(stored -> request.response().end(), cause -> refuse(request, cause));
  }

  private StagedUpload stage(HttpServerRequest request) throws IOException {
    String method = request.method().name();
    String target = request.uri();
    var headers = Headers.of(request.headers());
    if (!Operation.callName(method, target, headers).equals(Optional.of("PutObject"))) {
      throw new RequestRefusedException(S3Error.of(501, "NotImplemented", "Only PutObject"));
    }
    return StagedUpload.in(directory, UploadRequest.parse(method, target, headers, policy));
  }

  private Future<Map<String, String>> store(
      HttpServerRequest request, StagedUpload staged, Promise<Void> received) {
    request.handler(
        wire ->
            vertx
                .executeBlocking(() -> staged.write(ByteBuffer.wrap(wire.getBytes())))
                .onComplete(written -> request.fetch(1), received::tryFail)); // backpressure
    request.fetch(1);
    var committed =
        received
            .future()
            .compose(end -> vertx.executeBlocking(() -> staged.commit(fileOf(request))));
    return committed.map(staged.request()::responseHeaders);
  }

  private Path fileOf(HttpServerRequest request) throws IntegrityException {
    String path = UploadRequest.pathOf(request.uri());
    return directory.resolve(DigestUtils.sha256Hex(path)); // the path can hold ../
  }

  private Future<Void> close(StagedUpload staged) {
    return vertx.executeBlocking(
        () -> {
          staged.close();
          return null;
        });
  }

  private static void refuse(HttpServerRequest request, Throwable cause) {
    IntegrityException error = IntegrityException.answerTo(cause);
    var response = request.handler(null).resume().response(); // drops the rest of the body
    response.setStatusCode(error.status()).putHeader("Content-Type", "application/xml");
    response.end(error.toXml());
  }
}
