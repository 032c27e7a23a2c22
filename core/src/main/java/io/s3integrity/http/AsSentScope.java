package io.s3integrity.http;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.internal.Text;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.HeaderNames;
import java.util.Optional;

/** Which requests are ours to judge, for a host that serves more than S3 and has its own rules. */
final class AsSentScope {
  private AsSentScope() {}

  static Optional<UploadRequest> apply(
      String method, ParsedTarget target, HeaderIndex headers, UploadPolicy ofHost)
      throws IntegrityException {
    UploadPolicy policy = ofHost.asSent();
    var call = new CallLookup(method, target, headers, policy);
    Optional<Operation> operation = call.operationAsSent(policy.operation());
    if (operation.isEmpty()) {
      return Optional.empty();
    }
    UploadRequest request = new RequestRules(headers, target, operation.get(), policy).apply(call);
    boolean hostNeedsBodyChecked =
        request.operation().isUpload()
            && (request.size().isEmpty()
                || policy.hasExpectations()
                || policy.operation().isPresent());
    return isFormOfAnotherClient(target, headers) && !hostNeedsBodyChecked
        ? Optional.empty()
        : Optional.of(request);
  }

  /**
   * A form to a route of the host's own can look like one of S3's calls. It declares nothing to
   * check, and a servlet could not get its fields if we read it.
   */
  private static boolean isFormOfAnotherClient(ParsedTarget target, HeaderIndex headers) {
    return headers.get(HeaderNames.CONTENT_TYPE).filter(AsSentScope::isFormType).isPresent()
        && DeclaredSigning.of(target.query, headers) == DeclaredSigning.ANONYMOUS
        && !headers.has(HeaderNames.CONTENT_MD5)
        && !headers.has("trailer")
        && headers.names().stream().noneMatch(name -> name.startsWith("x-amz-"));
  }

  private static boolean isFormType(String contentType) {
    String type = Text.lowerCase(contentType);
    return type.startsWith("application/x-www-form-urlencoded") || type.startsWith("multipart/");
  }
}
