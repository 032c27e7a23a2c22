package io.s3integrity.servlet;

import io.s3integrity.Checksum;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.BufferedReader;
import java.io.UnsupportedEncodingException;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The request that servlets get. Every way to its body leads through the verifier. */
final class CheckedRequest extends DecodedHeaders {
  private final CheckedExchange exchange;
  private final HttpServletResponse response;
  private volatile boolean hidesQuery;

  CheckedRequest(
      HttpServletRequest request, HttpServletResponse response, CheckedExchange exchange) {
    super(request, exchange.headerCorrections());
    this.exchange = exchange;
    this.response = response;
  }

  @Override
  public ServletInputStream getInputStream() {
    return exchange.access().stream(this::payload);
  }

  @Override
  public BufferedReader getReader() throws UnsupportedEncodingException {
    return exchange.access().reader(this::payload, getCharacterEncoding());
  }

  @Override
  public boolean isTrailerFieldsReady() {
    return exchange.decodedTrailer().isPresent()
        ? exchange.payload().result().isPresent()
        : super.isTrailerFieldsReady();
  }

  /** The trailer of an aws-chunked body joins HTTP's, once it has been found right. */
  @Override
  public Map<String, String> getTrailerFields() {
    Optional<String> name = exchange.decodedTrailer();
    Optional<Checksum> checksum =
        name.flatMap(unused -> exchange.payload().result()).flatMap(exchange.upload()::checksum);
    if (checksum.isEmpty()) {
      return super.getTrailerFields();
    }
    Map<String, String> fields =
        new HashMap<>(super.isTrailerFieldsReady() ? super.getTrailerFields() : Map.of());
    fields.put(name.orElseThrow(), checksum.get().toString());
    return fields;
  }

  @Override
  public @Nullable String getCharacterEncoding() {
    return exchange.access().encoding().orElse(super.getCharacterEncoding());
  }

  @Override
  public void setCharacterEncoding(@Nullable String name) throws UnsupportedEncodingException {
    if (!exchange.access().hasReader()) {
      Charset charset = name == null ? null : charsetNamed(name);
      super.setCharacterEncoding(name);
      choose(charset);
    }
  }

  @Override
  public void setCharacterEncoding(@Nullable Charset charset) {
    if (!exchange.access().hasReader()) {
      super.setCharacterEncoding(charset);
      choose(charset);
    }
  }

  /** If the container has taken the charset, its spelling stays. */
  private void choose(@Nullable Charset charset) {
    exchange
        .access()
        .choose(
            Optional.ofNullable(charset)
                .map(Charset::name)
                .filter(name -> !name.equalsIgnoreCase(super.getCharacterEncoding())));
  }

  private static Charset charsetNamed(String name) throws UnsupportedEncodingException {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException unknown) {
      throw new UnsupportedEncodingException(name);
    }
  }

  private PayloadStream payload() {
    if (hasFormType()) {
      exchange.payload().suspectAFormParser();
    }
    return exchange.payload();
  }

  /**
   * Without arguments, a container takes its own request, which is unchecked. So it is given that
   * one, with its first path, behind our wrappers alone.
   */
  @Override
  public AsyncContext startAsync() {
    ContainerRequest container = ContainerRequest.under(this);
    if (container.isOfUndertow()) {
      // It keeps all wrappers, and only in this form does it remember the first path.
      return exchange.beginCycle(super.startAsync(), /* isOfOriginals= */ true).watched();
    }
    HttpServletResponse held = exchange.hold(HeldResponse.containersOwn(response));
    var bare = new CheckedRequest(container.request(), held, exchange);
    return exchange.beginCycle(start(bare, held), /* isOfOriginals= */ true).watched();
  }

  @Override
  public AsyncContext startAsync(ServletRequest request, ServletResponse response) {
    return exchange.beginCycle(start(request, response), /* isOfOriginals= */ false).watched();
  }

  /** Jetty notes the query now, and on a dispatch adds it again to the parameters of a wrapper. */
  private AsyncContext start(ServletRequest request, ServletResponse response) {
    if (!(request instanceof CheckedRequest ours)) {
      return super.startAsync(request, response);
    }
    ours.hidesQuery = true;
    try {
      return super.startAsync(request, response);
    } finally {
      ours.hidesQuery = false;
    }
  }

  @Override
  public @Nullable String getQueryString() {
    return hidesQuery ? null : super.getQueryString();
  }

  @Override
  public AsyncContext getAsyncContext() {
    return exchange.cycleOf(super.getAsyncContext());
  }
}
