package io.s3integrity.http;

import io.s3integrity.chunked.PayloadMode;
import io.s3integrity.chunked.SignatureSeed;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.error.S3Error;
import io.s3integrity.internal.HttpDate;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.HeaderNames;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the request signature that chunk signatures chain from, and the key to check them with. */
final class SeedRules {
  private static final Pattern CREDENTIAL =
      Pattern.compile("Credential=([^,\\s]+?)/(\\d{8}/(?:[^/,\\s]*/){1,2}aws4_request)");
  private static final Pattern SIGNATURE = Pattern.compile("[,\\s]Signature=([0-9a-fA-F*]+)");
  private static final Pattern TIMESTAMP = Pattern.compile("\\d{8}T\\d{6}Z");
  private static final DateTimeFormatter TIMESTAMP_FORMAT =
      DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);
  private static final int MAX_AUTHORIZATION_LENGTH = 8192;

  private SeedRules() {}

  static SignatureSeed parse(HeaderIndex headers, PayloadMode mode, UploadPolicy policy)
      throws InvalidHeaderException {
    String authorization = headers.get(HeaderNames.AUTHORIZATION).orElseThrow();
    Matcher credential = CREDENTIAL.matcher(authorization);
    Matcher signature = SIGNATURE.matcher(authorization);
    if (authorization.length() > MAX_AUTHORIZATION_LENGTH
        || !credential.find()
        || !signature.find()) {
      throw refuse(
          S3Error.of(400, "AuthorizationHeaderMalformed", "The authorization header is malformed"));
    }
    String accessKeyId = credential.group(1);
    String timestamp = timestamp(headers);
    SigningKey key =
        policy
            .key(accessKeyId)
            .filter(each -> each.serves(mode))
            .orElseThrow(
                () ->
                    refuse(
                        S3Error.of(
                                403,
                                "InvalidAccessKeyId",
                                "The server has no key to check the chunk signatures of this access key with.")
                            .with("AWSAccessKeyId", accessKeyId)));
    return new SignatureSeed(key, accessKeyId, timestamp, credential.group(2), signature.group(1));
  }

  private static String timestamp(HeaderIndex headers) throws InvalidHeaderException {
    Optional<String> date = headers.get("x-amz-date").or(() -> headers.get("date"));
    return date.filter(TIMESTAMP.asMatchPredicate())
        .or(
            () ->
                date.flatMap(text -> HttpDate.parse(text, Instant.now()))
                    .map(TIMESTAMP_FORMAT::format))
        .orElseThrow(
            () ->
                headers.refuse(
                    "x-amz-date",
                    S3Error.of(
                        403,
                        "AccessDenied",
                        "AWS authentication requires a valid Date or x-amz-date header")));
  }

  // The header's value is left out: in a log, its signature would let the request be replayed.
  private static InvalidHeaderException refuse(S3Error error) {
    return new InvalidHeaderException(error, HeaderNames.AUTHORIZATION, "(hidden)");
  }
}
