package io.s3integrity.examples;

import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.call.Address;
import io.s3integrity.call.Answer;
import io.s3integrity.call.PutCall;
import io.s3integrity.call.S3Call;
import io.s3integrity.call.S3Gate;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.error.S3Error;
import io.s3integrity.file.StagedUpload;
import io.s3integrity.http.Headers;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import org.apache.commons.codec.digest.DigestUtils;
import org.springframework.http.HttpHeaders;
import org.springframework.http.server.reactive.ReactorHttpHandlerAdapter;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerRequest;
import org.springframework.web.reactive.function.server.ServerResponse;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;

public record WebFluxServer(Path directory, S3Gate gate) {
  public static void main(String[] args) {
    var gate = S3Gate.authenticating(RequestAuthenticator.create(), KeyLookup.of("test", args[1]));
    new WebFluxServer(Path.of(args[0]), gate).start(9000).onDispose().block();
  }

  DisposableServer start(int port) {
    var routes = RouterFunctions.route().PUT(this::put).build();
    var handler = new ReactorHttpHandlerAdapter(RouterFunctions.toHttpHandler(routes));
    return HttpServer.create().host("127.0.0.1").port(port).handle(handler).bindNow();
  }

  private Mono<ServerResponse> put(ServerRequest request) {
    return Mono.fromCallable(() -> admit(request))
        .flatMap(
            put ->
                Mono.using(
                    () -> StagedUpload.in(directory, put), staged -> store(request, put, staged)))
        .subscribeOn(Schedulers.boundedElastic())
        .onErrorResume(IntegrityException.class, e -> Mono.just(Answer.toFailure("PUT", e)))
        .flatMap(WebFluxServer::respond);
  }

  private PutCall admit(ServerRequest request) throws IOException {
    HttpHeaders sent = request.headers().asHttpHeaders();
    Headers headers = line -> sent.forEach((name, all) -> all.forEach(v -> line.accept(name, v)));
    S3Call call = gate.admit("PUT", request.uri().toString(), headers);
    if (!(call instanceof PutCall put)) {
      throw call.notImplemented();
    }
    if (put.request().size().isEmpty() && !put.request().mode().isChunked()) {
      // Reactor Netty ends a body with broken HTTP chunking as if it were whole.
      throw new RequestRefusedException(S3Error.of(411, "MissingContentLength", "No length"));
    }
    return put;
  }

  private Mono<Answer> store(ServerRequest request, PutCall put, StagedUpload staged) {
    return request
        .bodyToFlux(ByteBuffer.class)
        .publishOn(Schedulers.boundedElastic(), 1) // backpressure, and off the event loop
        // Reads on after a refusal, or a client that is still sending would get a reset.
        // The upload stays failed, so finish throws the same exception.
        .concatMap(
            wire ->
                Mono.fromCallable(() -> staged.write(wire))
                    .onErrorComplete(IntegrityException.class))
        .then(Mono.fromCallable(() -> commit(put, staged)));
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

  private static Mono<ServerResponse> respond(Answer answer) {
    return ServerResponse.status(answer.status())
        .headers(all -> all.setAll(answer.headers()))
        .body(Mono.fromCallable(answer.body()::readAllBytes), byte[].class);
  }
}
