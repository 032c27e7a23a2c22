package io.s3integrity.auth;

import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.error.S3Error;
import io.s3integrity.internal.Text;
import io.s3integrity.internal.header.S3Errors;
import io.s3integrity.internal.signing.CredentialText;
import io.s3integrity.internal.signing.SigningTime;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * Checks that a signature is meant for this day, service and region.
 *
 * @param regions empty if any region will do
 */
record ScopeRules(List<String> regions) {
  CredentialText readCredential(
      String text, SignaturePlacement placement, SigningAlgorithm algorithm, SigningTime time)
      throws InvalidHeaderException {
    boolean hasRegion = algorithm == SigningAlgorithm.SIGV4;
    CredentialText credential =
        CredentialText.parse(text)
            .filter(each -> !each.accessKeyId().contains("/"))
            .filter(each -> each.region().isPresent() == hasRegion)
            .orElseThrow(
                () ->
                    placement.malformed(
                        "the Credential is mal-formed; expecting \"<YOUR-AKID>/YYYYMMDD/%sSERVICE/aws4_request\"."
                            .formatted(hasRegion ? "REGION/" : "")));
    Optional<String> region = credential.region();
    if (region.isPresent() && !regions.isEmpty() && !regions.contains(region.get())) {
      throw placement.refuse(
          placement
              .malformedError(
                  "the region "
                      + Text.quote(region.get())
                      + " is wrong; expecting "
                      + Text.quote(regions.get(0)))
              .with("Region", regions.get(0)));
    }
    if (!credential.service().equals("s3")) {
      throw placement.malformed(
          "the service " + Text.quote(credential.service()) + " is wrong; expecting 's3'");
    }
    if (!time.timestamp().startsWith(credential.day())) {
      throw placement.malformed("the day of the Credential is not that of the request's time.");
    }
    return credential;
  }

  /** SigV4a names its regions apart from the credential. */
  void checkRegionSet(SignatureClaim claim) throws InvalidHeaderException {
    Optional<String> set = claim.regionSet().filter(text -> !text.isEmpty());
    if (set.isEmpty()) {
      throw claim.placement() == SignaturePlacement.PRESIGNED
          ? claim.placement().malformed("X-Amz-Region-Set is missing.")
          : new InvalidHeaderException(
              S3Errors.invalidRequest(
                  "Missing required header for this request: " + HeaderSignature.REGION_SET),
              HeaderSignature.REGION_SET,
              null);
    }
    if (!regions.isEmpty() && regions.stream().noneMatch(region -> holds(set.get(), region))) {
      throw new InvalidHeaderException(
          S3Error.of(
              400, "RegionSetMismatch", "The region set does not hold a region of this server."),
          HeaderSignature.REGION_SET,
          set.get());
    }
  }

  private static boolean holds(String set, String region) {
    String wanted = region.toLowerCase(Locale.ROOT);
    return Arrays.stream(set.toLowerCase(Locale.ROOT).split(",", -1))
        .anyMatch(entry -> matches(entry, wanted));
  }

  /** No regular expression, since a client's stars could make one backtrack without end. */
  private static boolean matches(String entry, String region) {
    String[] pieces = entry.split("\\*", -1);
    if (pieces.length == 1 || !region.startsWith(pieces[0])) {
      return entry.equals(region);
    }
    int end = pieces[0].length();
    for (int i = 1; i < pieces.length - 1; i++) {
      int found = region.indexOf(pieces[i], end);
      if (found < 0) {
        return false;
      }
      end = found + pieces[i].length();
    }
    return region.substring(end).endsWith(pieces[pieces.length - 1]);
  }
}
