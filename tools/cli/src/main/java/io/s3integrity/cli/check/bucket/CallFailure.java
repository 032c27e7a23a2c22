package io.s3integrity.cli.check.bucket;

import java.io.IOException;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import javax.xml.stream.XMLStreamException;
import software.amazon.awssdk.awscore.exception.AwsServiceException;
import software.amazon.awssdk.core.exception.SdkException;

/** A request has failed, and the SDK has given up trying it again. */
final class CallFailure extends IOException {
  private static final long serialVersionUID = 1L;
  private static final int ATTEMPTS_AT_A_WHOLE_ANSWER = 3;

  CallFailure(String message) {
    super(message);
  }

  private CallFailure(String message, RuntimeException cause) {
    super(message, cause);
  }

  static <T> T attempt(String operation, Supplier<T> call) throws CallFailure {
    for (int attempts = 1; ; attempts++) {
      try {
        return call.get();
      } catch (AwsServiceException e) {
        String words =
            Optional.ofNullable(e.awsErrorDetails().errorMessage()).map(": "::concat).orElse("");
        throw new CallFailure(
            operation + " got " + e.statusCode() + code(e).map(" "::concat).orElse("") + words, e);
      } catch (IllegalArgumentException e) {
        throw new CallFailure(operation + " or its answer is malformed: " + e.getMessage(), e);
      } catch (SdkException e) {
        if (!(e.getCause() instanceof XMLStreamException)) {
          throw new CallFailure(operation + " failed: " + e.rawMessage(), e);
        }
        // The SDK does not try again after an answer that is cut.
        if (attempts == ATTEMPTS_AT_A_WHOLE_ANSWER) {
          throw new CallFailure("the answer to " + operation + " is cut, or is no XML", e);
        }
      }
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
