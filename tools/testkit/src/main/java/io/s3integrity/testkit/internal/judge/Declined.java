package io.s3integrity.testkit.internal.judge;

import io.s3integrity.testkit.internal.wire.Request;
import io.s3integrity.testkit.internal.wire.ServerResponse;
import java.util.Optional;
import java.util.Set;

/** A call that a server does not offer, and how it said so. */
public record Declined(String call, ServerResponse answer) {
  /** These are about an object, a condition or a check, so the server has understood the call. */
  private static final Set<Integer> UNDERSTOOD_STATUSES = Set.of(409, 412, 416);

  private static final Set<String> UNDERSTOOD_CODES =
      Set.of(
          "NoSuchKey",
          "NoSuchUpload",
          "InvalidPart",
          "InvalidDigest",
          "SignatureDoesNotMatch",
          "XAmzContentSHA256Mismatch");

  static Optional<Declined> of(String call, Request request, ServerResponse answer) {
    boolean understood =
        UNDERSTOOD_STATUSES.contains(answer.status)
            || UNDERSTOOD_CODES.stream().anyMatch(answer::hasCode)
            || (answer.status == 404 && request.method().equals("HEAD"));
    return answer.declines() && !understood
        ? Optional.of(new Declined(call, answer))
        : Optional.empty();
  }
}
