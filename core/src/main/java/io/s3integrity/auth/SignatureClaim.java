package io.s3integrity.auth;

import io.s3integrity.internal.signing.SigningTime;
import java.util.List;
import java.util.Optional;

/** What a request says of its own signature, in whichever form. */
record SignatureClaim(
    SignaturePlacement placement,
    SigningAlgorithm algorithm,
    SigningTime time,
    String credential,
    String signedHeaders,
    String signature,
    String payloadHash,
    Optional<String> regionSet) {

  /** Clients differ on whether a date in HTTP's form is converted before it is signed. */
  List<String> timesToSign() {
    return time.sent().equals(time.timestamp())
        ? List.of(time.timestamp())
        : List.of(time.timestamp(), time.sent());
  }
}
