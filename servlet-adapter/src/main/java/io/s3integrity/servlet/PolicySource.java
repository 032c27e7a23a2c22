package io.s3integrity.servlet;

import io.s3integrity.http.UploadPolicy;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.util.Optional;

/** Chooses the policy of each request, on the container's thread. */
@FunctionalInterface
public interface PolicySource {
  /**
   * Returns the policy, or empty to pass the request on untouched and with its body unchecked.
   *
   * @param request as the client sent it, with parameters from the query alone. Do not read its
   *     body
   * @throws IOException to refuse the request, if it is or wraps an {@link
   *     io.s3integrity.error.IntegrityException}. Anything else goes to the container
   */
  Optional<UploadPolicy> policyFor(HttpServletRequest request) throws IOException;
}
