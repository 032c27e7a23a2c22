package io.s3integrity.examples;

import io.s3integrity.chunked.SigningKey;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.error.S3Error;
import io.s3integrity.http.Headers;
import io.s3integrity.http.Operation;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.verify.BodyVerifier;
import io.s3integrity.verify.PayloadSink;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import org.springframework.http.MediaType;
import org.springframework.http.server.reactive.ReactorHttpHandlerAdapter;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerRequest;
import org.springframework.web.reactive.function.server.ServerResponse;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;

public record WebFluxServer(Path directory, UploadPolicy policy) {
  public static void main(String[] args) {
    var policy = UploadPolicy.compatible().withSigningKey(SigningKey.fromSecret(args[1]));
    new WebFluxServer(Path.of(args[0]), policy).start(9000).onDispose().block();
  }

  DisposableServer start(int port) {
    var routes = RouterFunctions.route().PUT(this::put).build();
    var handler = new ReactorHttpHandlerAdapter(RouterFunctions.toHttpHandler(routes));
    return HttpServer.create().host("127.0.0.1").port(port).handle(handler).bindNow();
  }

  private Mono<ServerResponse> put(ServerRequest request) {
    return Mono.fromCallable(() -> parse(request))
        .flatMap(
            upload ->
                Mono.usingWhen(
                    onWorker(() -> new Staging(directory)),
                    file -> store(request, upload, file),
                    file -> onWorker(file::delete)))
        .flatMap(stored -> ServerResponse.ok().headers(all -> all.setAll(stored)).build())
        .onErrorResume(
            IntegrityException.class,
            e ->
                ServerResponse.status(e.status())
                    .contentType(MediaType.APPLICATION_XML)
                    .bodyValue(e.toXml()));
  }

  private UploadRequest parse(ServerRequest request) throws IntegrityException {
    String target = request.uri().toString(); // with the scheme and host, which is fine
    Headers headers =
        line ->
            request
                .headers()
                .asHttpHeaders()
                .forEach((name, all) -> all.forEach(value -> line.accept(name, value)));
    var upload = UploadRequest.parse("PUT", target, headers, policy);
    upload.require(Operation.PUT_OBJECT); // a copy or ?tagging is a PUT too
    if (upload.size().isEmpty() && !upload.mode().isChunked()) {
      // Reactor Netty ends a body with broken HTTP chunking as if it were whole.
      throw new RequestRefusedException(S3Error.of(411, "MissingContentLength", "No length"));
    }
    return upload;
  }

  private Mono<Map<String, String>> store(
      ServerRequest request, UploadRequest upload, Staging file) {
    BodyVerifier verifier = upload.newVerifier();
    PayloadSink sink = PayloadSink.writingTo(file.channel);
    return request
        .bodyToFlux(ByteBuffer.class)
        .concatMap(
            wire ->
                onWorker(
                    () -> {
                      verifier.update(wire, sink);
                      return wire;
                    })) // backpressure
        .then(onWorker(() -> upload.responseHeaders(verifier.finish(sink))))
        .delayUntil(headers -> onWorker(() -> file.commit(request.path())));
  }

  private static <T> Mono<T> onWorker(Callable<T> work) {
    return Mono.fromCallable(work).subscribeOn(Schedulers.boundedElastic());
  }
}
