package io.s3integrity.auth;

import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.error.S3Error;
import io.s3integrity.internal.signing.SigningTime;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;

/** How long a signature holds. */
record TimeRules(Clock clock, boolean enforced) {
  static final Duration MAX_LIFETIME = Duration.ofDays(7);

  private static final Duration MAX_SKEW = Duration.ofMinutes(15);

  void checkSkew(SigningTime signed) throws InvalidHeaderException {
    Instant now = clock.instant();
    if (enforced && (isAhead(signed.instant(), now) || isAhead(now, signed.instant()))) {
      throw new InvalidHeaderException(
          S3Error.of(
                  403,
                  "RequestTimeTooSkewed",
                  "The difference between the request time and the current time is too large.")
              .with("RequestTime", signed.sent())
              .with("ServerTime", inSeconds(now))
              .with("MaxAllowedSkewMilliseconds", MAX_SKEW.toMillis()),
          "x-amz-date",
          signed.sent());
    }
  }

  void checkLifetime(SigningTime signed, long seconds) throws InvalidHeaderException {
    Instant now = clock.instant();
    Instant end = signed.instant().plusSeconds(seconds);
    if (enforced && isAhead(signed.instant(), now)) {
      throw denied("Request is not yet valid", signed, seconds, now);
    }
    if (enforced && now.isAfter(end)) {
      throw denied("Request has expired", signed, seconds, now);
    }
  }

  /** Judges a URL in SigV2, which names only its end, in seconds since 1970. */
  void checkEnd(long expires) throws InvalidHeaderException {
    Instant now = clock.instant();
    if (enforced && now.getEpochSecond() > expires) {
      throw new InvalidHeaderException(
          S3Error.of(403, "AccessDenied", "Request has expired")
              .with("Expires", Instant.ofEpochSecond(expires))
              .with("ServerTime", inSeconds(now)),
          "Expires",
          Long.toString(expires));
    }
  }

  /** Returns the time to judge by, if times are judged. */
  Optional<Instant> now() {
    return enforced ? Optional.of(clock.instant()) : Optional.empty();
  }

  private static boolean isAhead(Instant one, Instant other) {
    return one.isAfter(other.plus(MAX_SKEW));
  }

  private static InvalidHeaderException denied(
      String message, SigningTime signed, long seconds, Instant now) {
    return new InvalidHeaderException(
        S3Error.of(403, "AccessDenied", message)
            .with("X-Amz-Expires", seconds)
            .with("Expires", signed.instant().plusSeconds(seconds))
            .with("ServerTime", inSeconds(now)),
        "X-Amz-Date",
        signed.sent());
  }

  private static Instant inSeconds(Instant time) {
    return time.truncatedTo(ChronoUnit.SECONDS);
  }
}
