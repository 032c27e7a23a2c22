package io.s3integrity.server;

import io.s3integrity.call.OtherCall;
import io.s3integrity.error.RequestRefusedException;
import java.util.Map;
import java.util.Optional;

/** The bucket and the parameters of a listing. */
record ListRequest(String bucket, Map<String, String> parameters) {
  private static final int MAX_PAGE_SIZE = 1000;

  static ListRequest of(OtherCall call) {
    return new ListRequest(call.bucket().orElseThrow(), call.parameters());
  }

  Optional<String> parameter(String name) {
    return Optional.ofNullable(parameters.get(name));
  }

  int pageSize(String name) throws RequestRefusedException {
    Optional<String> text = parameter(name).filter(each -> !each.isEmpty());
    if (text.isEmpty()) {
      return MAX_PAGE_SIZE;
    }
    // The JDK alone would also take a sign, and the digits of other scripts.
    if (!text.get().matches("0*[0-9]{1,10}") || Long.parseLong(text.get()) > Integer.MAX_VALUE) {
      throw ServerErrors.invalidArgument(name, text.get());
    }
    return Math.min(Integer.parseInt(text.get()), MAX_PAGE_SIZE);
  }
}
