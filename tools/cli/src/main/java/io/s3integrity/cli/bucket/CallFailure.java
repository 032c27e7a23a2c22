package io.s3integrity.cli.bucket;

import java.io.IOException;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import software.amazon.awssdk.awscore.exception.AwsServiceException;
import software.amazon.awssdk.core.exception.SdkException;

/** A request has failed, and the SDK has given up trying it again. */
final class CallFailure extends IOException {
  private static final long serialVersionUID = 1L;

  private CallFailure(String message, RuntimeException cause) {
    super(message, cause);
  }

  static <T> T attempt(String operation, Supplier<T> call) throws CallFailure {
    try {
      return call.get();
    } catch (AwsServiceException e) {
      String words =
          Optional.ofNullable(e.awsErrorDetails().errorMessage()).map(": "::concat).orElse("");
      throw new CallFailure(
          operation + " got " + e.statusCode() + code(e).map(" "::concat).orElse("") + words, e);
    } catch (SdkException e) {
      throw new CallFailure(operation + " failed: " + e.rawMessage(), e);
    }
  }

  boolean hasStatus(int... statuses) {
    return IntStream.of(statuses).anyMatch(each -> status().equals(OptionalInt.of(each)));
  }

  /** Tells whether the server has answered as it will again, and is not just in trouble. */
  boolean isRefusal() {
    return hasStatus(400, 403, 404, 405, 416, 501);
  }

  Optional<String> code() {
    return getCause() instanceof AwsServiceException e ? code(e) : Optional.empty();
  }

  private OptionalInt status() {
    return getCause() instanceof AwsServiceException e
        ? OptionalInt.of(e.statusCode())
        : OptionalInt.empty();
  }

  private static Optional<String> code(AwsServiceException e) {
    return Optional.ofNullable(e.awsErrorDetails().errorCode());
  }
}
