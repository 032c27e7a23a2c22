package io.s3integrity.servlet;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.Client;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletInputStream;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Timeouts, further dispatches, and what comes after a request's end. */
class LifecycleTest extends OnEachContainer {
  private static final String FORM = "Content-Type: application/x-www-form-urlencoded";

  private final BlockingQueue<Object> seen = new LinkedBlockingQueue<>();

  private static void onTimeout(AsyncContext async, Consumer<AsyncEvent> action) {
    async.setTimeout(50);
    async.addListener(
        new AsyncListener() {
          @Override
          public void onTimeout(AsyncEvent event) {
            action.accept(event);
          }

          @Override
          public void onComplete(AsyncEvent event) {}

          @Override
          public void onError(AsyncEvent event) {}

          @Override
          public void onStartAsync(AsyncEvent event) {}
        });
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aTimeoutMakesNoSuccessOfAStalledUpload(boolean isBeingRead) throws Exception {
    assumeFalse(
        isBeingRead && container == Container.TOMCAT,
        "Tomcat leaves the thread in its read, whose timeout then fails a later request");
    APP.servlet =
        (request, response) -> {
          AsyncContext async = request.startAsync();
          ServletInputStream in = request.getInputStream();
          onTimeout(
              async,
              event -> {
                seen.add(event.getAsyncContext().equals(async));
                event.getAsyncContext().complete();
              });
          if (isBeingRead) {
            var reader =
                new Thread(
                    () -> seen.add(requireNonNullElse(catchThrowable(in::readAllBytes), "an end")));
            reader.setDaemon(true);
            reader.start();
          }
        };
    try (var client = new Client(endpoint())) {
      client.head("PUT /b/k", 5).write(Bytes.wire("he"));
      assertThat(seen.take()).isEqualTo(true);
      assertThat(client.read().outcome()).isEqualTo("400 RequestTimeout");
    }
    if (isBeingRead) {
      Object outcome = seen.poll(10, TimeUnit.SECONDS);
      assumeFalse(
          outcome == null && container == Container.JETTY,
          "Jetty now and then leaves the thread in its read, also without the filter");
      assertThat(outcome).isInstanceOf(IOException.class);
    }
  }

  @Test
  void aReadAfterTheEndLeavesTheNextRequestAlone() throws Exception {
    var late = new CompletableFuture<ServletInputStream>();
    APP.servlet =
        (request, response) -> {
          if (late.complete(request.getInputStream())) {
            AsyncContext async = request.startAsync();
            response.setStatus(409);
            onTimeout(async, event -> async.complete());
          } else {
            seen.add(catchThrowable(late.join()::readAllBytes));
          }
        };
    try (var client = new Client(endpoint())) {
      assertThat(
              client
                  .write(Bytes.wire("PUT /b/k HTTP/1.1¦Host: h¦Content-Length: 1¦¦x"))
                  .read()
                  .status())
          .isEqualTo(409);
      assertThat(client.head("GET /b/k", 0).read().status()).isEqualTo(200);
    }
    assertThat(seen.take()).isInstanceOf(IOException.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"forward", "include", "dispatch"})
  void aFormTypeLosesNoParameterOnTheWay(String way) throws Exception {
    APP.servlet =
        (request, response) -> {
          if (request.getDispatcherType() != DispatcherType.REQUEST) {
            seen.add(new TreeSet<>(request.getParameterMap().keySet()).toString());
            stored.add(request.getInputStream().readAllBytes());
            request.getInputStream().close();
          } else if (way.equals("dispatch")) {
            request.startAsync().dispatch("/x?bucket=b");
          } else if (way.equals("forward")) {
            request.getRequestDispatcher("/x?bucket=b").forward(request, response);
          } else {
            request.getRequestDispatcher("/x?bucket=b").include(request, response);
          }
        };
    String line = "PUT /b/k?uploadId=u&partNumber=1";
    assertThat(Client.call(endpoint(), line, Bytes.wire("a=b"), FORM).status()).isEqualTo(200);
    assertThat(seen.take()).isEqualTo("[bucket, partNumber, uploadId]");
    assertThat(storedTexts()).containsExactly("a=b");
  }

  @Test
  void anErrorPageIsHeldToTheSameRules() throws IOException {
    APP.servlet =
        (request, response) -> {
          if (request.getDispatcherType() == DispatcherType.REQUEST) {
            response.sendError(Container.STATUS_WITH_A_PAGE);
          } else {
            response.setStatus(200);
            Style.SWALLOWING.storingIn(stored::add).serve(request, response);
          }
        };
    assertThat(put("jello", HELLO_CRC).status()).isEqualTo(400);
    assertThat(stored).isEmpty();
  }

  @Test
  void aDispatchAfterAForwardGoesToTheFirstPathWithItsQueryOnce() throws Exception {
    APP.servlet =
        (request, response) -> {
          switch (request.getDispatcherType()) {
            case REQUEST -> request.getRequestDispatcher("/B").forward(request, response);
            case FORWARD -> request.startAsync().dispatch();
            default -> {
              seen.add(request.getRequestURI() + List.of(request.getParameterValues("x-a")));
              stored.add(request.getInputStream().readAllBytes());
            }
          }
        };
    for (Set<DispatcherType> mapping : List.of(APP.mappedTo, Set.of(DispatcherType.REQUEST))) {
      APP.mappedTo = mapping;
      for (String body : List.of("hello", "jello")) {
        Client.call(endpoint(), "PUT /A/k?x-a=1", Bytes.wire(body), HELLO_CRC);
        assertThat(seen.take()).isEqualTo("/A/k[1]");
      }
    }
    assertThat(storedTexts()).containsExactly("hello", "hello");
  }

  @Test
  void aReaderKeepsWhatItHasBufferedThroughADispatch() throws Exception {
    APP.servlet =
        (request, response) -> {
          seen.add(request.getReader().readLine());
          if (request.getDispatcherType() == DispatcherType.REQUEST) {
            request.startAsync().dispatch();
          }
        };
    put("one¦two");
    assertThat(seen).containsExactly("one", "two");
  }
}
