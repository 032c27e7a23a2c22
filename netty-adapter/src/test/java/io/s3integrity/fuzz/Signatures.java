package io.s3integrity.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.auth.VerifiedSignature;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.testing.Recording;
import java.io.IOException;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;

/** What has to hold of any head that is authenticated. */
final class Signatures {
  private static final RequestAuthenticator OPEN =
      RequestAuthenticator.create().withAnonymousAllowed();
  private static final List<RequestAuthenticator> AUTHENTICATORS =
      List.of(
          OPEN.withoutClockChecks().withRegions("us-east-1"),
          OPEN.withoutClockChecks().withSigV2Allowed(),
          OPEN.withPlusInPathAsSpace()
              .withClock(Clock.fixed(Instant.parse("2026-12-21T12:00:00Z"), ZoneOffset.UTC)));

  private Signatures() {}

  static void check(Head head) throws IOException {
    for (RequestAuthenticator authenticator : AUTHENTICATORS) {
      Target.refusedOrNot(() -> checkWithTheRightKey(authenticator, head));
      Target.refusedOrNot(() -> assertThat(verify(authenticator, head, "other")).isEmpty());
    }
  }

  private static void checkWithTheRightKey(RequestAuthenticator authenticator, Head head)
      throws IOException {
    Optional<VerifiedSignature> signature = verify(authenticator, head, Recording.SECRET);
    if (signature.isPresent()) {
      UploadPolicy policy = UploadPolicy.compatible().withSeed(signature.get().seed());
      UploadRequest.parse(head.method(), head.target(), head.headers(), policy);
    } else {
      assertThat(head.fields()).noneMatch(each -> each.getKey().equalsIgnoreCase("authorization"));
      assertThat(head.target()).doesNotContainPattern("^[^?]*\\?(.*&)?(X-Amz-)?Signature=");
    }
  }

  private static Optional<VerifiedSignature> verify(
      RequestAuthenticator authenticator, Head head, String secret) throws IOException {
    Optional<SigningKey> key = Optional.of(SigningKey.fromSecret(secret));
    return authenticator.verify(head.method(), head.target(), head.headers(), credential -> key);
  }
}
