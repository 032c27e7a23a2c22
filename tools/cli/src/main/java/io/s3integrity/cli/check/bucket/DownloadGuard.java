package io.s3integrity.cli.check.bucket;

import java.util.Optional;
import org.apache.commons.io.IOUtils;
import software.amazon.awssdk.core.interceptor.Context;
import software.amazon.awssdk.core.interceptor.ExecutionAttribute;
import software.amazon.awssdk.core.interceptor.ExecutionAttributes;
import software.amazon.awssdk.core.interceptor.ExecutionInterceptor;
import software.amazon.awssdk.http.SdkHttpResponse;

/** Hangs up on a server that takes GetObjectAttributes for GetObject, and sends the object. */
final class DownloadGuard implements ExecutionInterceptor {
  static final ExecutionAttribute<Long> OBJECT_SIZE = new ExecutionAttribute<>("ListedObjectSize");

  static final class ObjectWasSent extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  @Override
  public void afterTransmission(Context.AfterTransmission context, ExecutionAttributes attributes) {
    SdkHttpResponse response = context.httpResponse();
    Optional<String> size = attributes.getOptionalAttribute(OBJECT_SIZE).map(Object::toString);
    if (size.isPresent()
        && response.isSuccessful()
        && response.firstMatchingHeader("ETag").isPresent()
        && couldBeObjectOf(size.get(), response)) {
      context.responseBody().ifPresent(IOUtils::closeQuietly);
      throw new ObjectWasSent();
    }
  }

  /** Of an answer in chunks, only the type shows that it is no document. */
  private static boolean couldBeObjectOf(String size, SdkHttpResponse response) {
    return response
        .firstMatchingHeader("Content-Length")
        .map(size::equals)
        .orElseGet(() -> !response.firstMatchingHeader("Content-Type").orElse("").contains("xml"));
  }
}
