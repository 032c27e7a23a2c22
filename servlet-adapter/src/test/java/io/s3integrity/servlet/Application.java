package io.s3integrity.servlet;

import io.s3integrity.call.S3Gate;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.testing.Recording;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletContainerInitializer;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.EnumSet;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;

/** A filter and a servlet that a test can replace while their container runs. */
final class Application implements ServletContainerInitializer {
  static final UploadPolicy POLICY =
      UploadPolicy.compatible().withSigningKey(SigningKey.fromSecret(Recording.SECRET));

  static final S3Gate GATE = S3Gate.withoutAuthentication().withPolicy(POLICY);

  interface Servlet {
    void serve(HttpServletRequest request, HttpServletResponse response)
        throws IOException, ServletException;
  }

  final AtomicInteger admitted = new AtomicInteger();
  final AtomicInteger served = new AtomicInteger();
  volatile Filter before;
  volatile Filter filter;
  volatile Filter after;
  volatile Set<DispatcherType> mappedTo;
  volatile Servlet servlet;

  Application() {
    reset();
  }

  void reset() {
    admitted.set(0);
    served.set(0);
    before = (request, response, chain) -> chain.doFilter(request, response);
    filter = new IntegrityFilter(POLICY);
    after = before;
    mappedTo = EnumSet.allOf(DispatcherType.class);
    servlet = (request, response) -> {};
  }

  @Override
  public void onStartup(Set<Class<?>> classes, ServletContext context) {
    Filter both =
        (request, response, chain) -> {
          admitted.incrementAndGet();
          boolean isMapped = mappedTo.contains(request.getDispatcherType());
          FilterChain rest = (in, out) -> after.doFilter(in, out, chain);
          before.doFilter(
              request, response, isMapped ? (in, out) -> filter.doFilter(in, out, rest) : rest);
        };
    var filters = context.addFilter("filters", both);
    filters.setAsyncSupported(true);
    filters.addMappingForUrlPatterns(EnumSet.allOf(DispatcherType.class), false, "/*");
    var servlets =
        context.addServlet(
            "servlet",
            new HttpServlet() {
              @Override
              protected void service(HttpServletRequest request, HttpServletResponse response)
                  throws IOException, ServletException {
                served.incrementAndGet();
                servlet.serve(request, response);
              }
            });
    servlets.setAsyncSupported(true);
    servlets.addMapping("/*");
  }
}
