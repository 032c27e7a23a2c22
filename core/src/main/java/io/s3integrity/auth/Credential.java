package io.s3integrity.auth;

import static java.util.Objects.requireNonNull;

import io.s3integrity.internal.Text;
import java.util.Optional;

/**
 * Who a request says that it is from. Until the signature is verified, all of it is a client's
 * text.
 *
 * @param accessKeyId the access key
 * @param sessionToken the token of a temporary key, which {@link #toString()} leaves out
 * @param scope such as {@code 20130524/us-east-1/s3/aws4_request}, or without a region in SigV4a.
 *     In SigV2 it is {@code sigv2}
 */
public record Credential(String accessKeyId, Optional<String> sessionToken, String scope) {
  /** Refuses nulls. */
  public Credential {
    requireNonNull(accessKeyId);
    requireNonNull(sessionToken);
    requireNonNull(scope);
  }

  @Override
  public String toString() {
    return "Credential[accessKeyId=%s, scope=%s]"
        .formatted(Text.quote(accessKeyId), Text.quote(scope));
  }
}
