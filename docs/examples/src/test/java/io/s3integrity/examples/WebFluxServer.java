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
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.codec.digest.DigestUtils;
import org.springframework.http.HttpHeaders;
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
    return Mono.using(() -> stage(request), staged -> store(request, staged))
        .subscribeOn(Schedulers.boundedElastic())
        .flatMap(headers -> ServerResponse.ok().headers(all -> all.setAll(headers)).build())
        .onErrorResume(IntegrityException.class, WebFluxServer::refuse);
  }

  private StagedUpload stage(ServerRequest request) throws IOException {
    HttpHeaders sent = request.headers().asHttpHeaders();
    Headers headers = line -> sent.forEach((name, all) -> all.forEach(v -> line.accept(name, v)));
    String target = request.uri().toString();
    if (!Operation.callName("PUT", target, headers).equals(Optional.of("PutObject"))) {
      throw new RequestRefusedException(S3Error.of(501, "NotImplemented", "Only PutObject"));
    }
    var upload = UploadRequest.parse("PUT", target, headers, policy);
    if (upload.size().isEmpty() && !upload.mode().isChunked()) {
      // Reactor Netty ends a body with broken HTTP chunking as if it were whole.
      throw new RequestRefusedException(S3Error.of(411, "MissingContentLength", "No length"));
    }
    return StagedUpload.in(directory, upload);
  }

  private Mono<Map<String, String>> store(ServerRequest request, StagedUpload staged) {
    return request
        .bodyToFlux(ByteBuffer.class)
        .publishOn(Schedulers.boundedElastic(), 1) // backpressure, and off the event loop
        // Reads on after a refusal, or a client that is still sending would get a reset.
        // The upload stays failed, so commit throws the same exception.
        .concatMap(
            wire ->
                Mono.fromCallable(() -> staged.write(wire))
                    .onErrorComplete(IntegrityException.class))
        .then(Mono.fromCallable(() -> staged.commit(fileOf(request))))
        .map(staged.request()::responseHeaders);
  }

  private Path fileOf(ServerRequest request) throws IntegrityException {
    String path = UploadRequest.pathOf(request.uri().toString());
    return directory.resolve(DigestUtils.sha256Hex(path)); // the path can hold ../
  }

  private static Mono<ServerResponse> refuse(IntegrityException e) {
    return ServerResponse.status(e.status())
        .contentType(MediaType.APPLICATION_XML)
        .bodyValue(e.toXml());
  }
}
