package io.s3integrity.testkit.internal.report;

import static java.util.stream.Collectors.joining;

import io.s3integrity.testkit.Capability;
import io.s3integrity.testkit.internal.judge.Case;
import io.s3integrity.testkit.internal.judge.Failure;
import io.s3integrity.testkit.internal.plan.Clause;
import io.s3integrity.testkit.internal.wire.Request;
import io.s3integrity.testkit.internal.wire.Server;
import java.util.List;
import java.util.Optional;

/** What a failed test says under JUnit: what happened, and how to repeat it or leave it out. */
public record FailureMessage(Server server, Clause clause, Result result) {
  static String replayCall(String code) {
    return "contract.replay(\"" + code + "\", System.out::println)";
  }

  public String text() {
    Failure failure = result.failure().orElseThrow();
    Capability excuse =
        failure.gravest().excuse().<Capability>map(each -> each).orElse(clause.needs().get(0));
    return result
        + "\nSmallest failing case: "
        + failure.sample().upload()
        + "\nTo leave this out: without("
        + excuse.getClass().getSimpleName()
        + "."
        + excuse
        + ")\nTo replay it: "
        + replayCall(result.caseCode().orElseThrow())
        + shellLines(failure)
            .map(lines -> "\nOr in a shell, within 15 minutes:\n" + lines)
            .orElse("");
  }

  /** Netcat knows no TLS and nothing of earlier answers, and a session token is not for a log. */
  private Optional<String> shellLines(Failure failure) {
    List<Request> requests = failure.requests();
    if (server.isSecure()
        || server.sessionToken.isPresent()
        || failure.sample() instanceof Case.Played
        || requests.stream().anyMatch(each -> each.target().contains("uploadId"))
        || !requests.stream().allMatch(Request::isPrintedWhole)) {
      return Optional.empty();
    }
    String netcat = " | nc -w 2 " + server.hostName() + " " + server.port();
    return Optional.of(
        requests.stream().map(each -> each.closing() + netcat).collect(joining("\n")));
  }
}
