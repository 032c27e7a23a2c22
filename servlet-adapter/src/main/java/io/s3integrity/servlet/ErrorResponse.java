package io.s3integrity.servlet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.S3Error;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Puts S3's error in place of whatever a servlet has made of a response. */
final class ErrorResponse {
  /** The headers in which a host names a request, with the elements that S3 repeats them in. */
  private static final List<Map.Entry<String, String>> ID_ELEMENTS =
      List.of(Map.entry("x-amz-request-id", "RequestId"), Map.entry("x-amz-id-2", "HostId"));

  private final HttpServletRequest request;
  private final HttpServletResponse response;

  /** What earlier filters had set, such as CORS headers, which belongs on an error too. */
  private final Map<String, List<String>> earlierHeaders = new LinkedHashMap<>();

  private volatile boolean writesBlock = true;

  ErrorResponse(HttpServletRequest request, HttpServletResponse response) {
    this.request = request;
    this.response = response;
    for (String name : response.getHeaderNames()) {
      earlierHeaders.put(name, List.copyOf(response.getHeaders(name)));
    }
  }

  void stopBlocking() {
    writesBlock = false;
  }

  /** Leaves the error in the response's buffer, in case the container ends the response first. */
  void stage(IntegrityException error) {
    write(error, false);
  }

  void send(IntegrityException error) {
    if (error.status() == HttpServletResponse.SC_INTERNAL_SERVER_ERROR) {
      request.getServletContext().log("IntegrityFilter answers with a 500", error);
    }
    write(error, true);
  }

  private void write(IntegrityException error, boolean ends) {
    try {
      if (response.isCommitted()) {
        return;
      }
      Map<String, String> ids = new LinkedHashMap<>();
      S3Error answer = error.error();
      for (Map.Entry<String, String> each : ID_ELEMENTS) {
        String id = response.getHeader(each.getKey());
        if (id != null) {
          ids.put(each.getKey(), id);
          answer = answer.with(each.getValue(), id);
        }
      }
      byte[] xml = answer.toXml().getBytes(UTF_8);
      response.reset();
      response.setStatus(error.status());
      ids.forEach(response::setHeader);
      earlierHeaders.forEach(this::restore);
      response.setContentType("application/xml");
      if (ends) {
        response.setContentLength(xml.length);
      }
      ServletOutputStream out = response.getOutputStream();
      if (!writesBlock) {
        // The question has to be asked, but Tomcat says no once a reset has dropped the listener.
        var unused = out.isReady();
      }
      out.write(xml);
      if (ends && writesBlock) {
        out.flush();
      }
    } catch (IOException | IllegalStateException ignored) {
      // The client has gone, or the container has ended the request with an error of its own.
    }
  }

  private void restore(String name, List<String> values) {
    // A container keeps some headers of its own through a reset.
    if (!response.containsHeader(name)) {
      values.forEach(value -> response.addHeader(name, value));
    }
  }
}
