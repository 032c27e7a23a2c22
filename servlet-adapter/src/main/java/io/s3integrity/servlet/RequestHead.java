package io.s3integrity.servlet;

import io.s3integrity.http.Headers;
import io.s3integrity.http.Profile;
import io.s3integrity.http.UploadPolicy;
import jakarta.servlet.http.HttpServletRequest;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.function.BiConsumer;

/** A request's head as it was sent, through the accessors that neither decode nor read the body. */
record RequestHead(HttpServletRequest request) implements Headers {
  String method() {
    return request.getMethod();
  }

  String target() {
    String query = request.getQueryString();
    return request.getRequestURI() + (query == null ? "" : "?" + query);
  }

  @Override
  public void forEach(BiConsumer<String, String> action) {
    Set<String> seen = new HashSet<>(32);
    for (var names = request.getHeaderNames(); names.hasMoreElements(); ) {
      String name = names.nextElement();
      String lowerCase = name.toLowerCase(Locale.ROOT);
      // A container may list a name once for each way in which it was spelled.
      if (seen.add(lowerCase)) {
        for (var values = request.getHeaders(name); values.hasMoreElements(); ) {
          action.accept(lowerCase, values.nextElement());
        }
      }
    }
    if (!seen.contains("host") && !isHttp1()) {
      boolean isDefault = request.getServerPort() == (request.isSecure() ? 443 : 80);
      action.accept(
          ":authority", request.getServerName() + (isDefault ? "" : ":" + request.getServerPort()));
    }
  }

  UploadPolicy adapt(UploadPolicy policy) {
    // After HTTP/1, frames end a body. It is what HTTP chunking was, which only this profile takes.
    boolean needsNoLength = !isHttp1() && policy.profile() == Profile.COMPATIBLE;
    return needsNoLength ? policy.withMissingLengthAllowed() : policy;
  }

  boolean isHttpChunked() {
    return request.getHeader("Transfer-Encoding") != null;
  }

  boolean mayHaveBody() {
    long length = request.getContentLengthLong();
    return length > 0 || isHttpChunked() || (length < 0 && !isHttp1());
  }

  boolean isHttp1() {
    return request.getProtocol().startsWith("HTTP/1");
  }
}
