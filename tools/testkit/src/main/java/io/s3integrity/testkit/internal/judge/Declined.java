package io.s3integrity.testkit.internal.judge;

import io.s3integrity.testkit.internal.wire.Answer;
import io.s3integrity.testkit.internal.wire.Request;
import java.util.Optional;
import java.util.Set;

/** A call that a server does not offer, and how it said so. */
public record Declined(String call, Answer answer) {
  /** These are about an object or a condition, so the server has understood the call. */
  private static final Set<Integer> UNDERSTOOD = Set.of(409, 412, 416);

  static Optional<Declined> of(String call, Request request, Answer answer) {
    boolean missesObject =
        answer.hasCode("NoSuchKey")
            || answer.hasCode("NoSuchUpload")
            || answer.hasCode("InvalidPart")
            || (answer.status == 404 && request.method().equals("HEAD"));
    return answer.declines() && !missesObject && !UNDERSTOOD.contains(answer.status)
        ? Optional.of(new Declined(call, answer))
        : Optional.empty();
  }
}
