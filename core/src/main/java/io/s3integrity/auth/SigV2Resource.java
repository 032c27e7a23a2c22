package io.s3integrity.auth;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.error.S3Error;
import io.s3integrity.http.Headers;
import io.s3integrity.http.Operation;
import io.s3integrity.internal.Query;
import io.s3integrity.internal.RequestTarget;
import io.s3integrity.internal.Text;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.S3Errors;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What SigV2 signs of a target: its path as it was sent, and a fixed set of its parameters. */
final class SigV2Resource {
  /** S3's own list is not published. This is botocore's. */
  private static final Set<String> SUBRESOURCES =
      Set.of(
          """
          accelerate acl analytics cors defaultObjectAcl delete inventory lifecycle location logging
          metrics notification object-lock partNumber policy replication requestPayment restore
          select select-type storageClass tagging torrent uploadId uploads versionId versioning
          versions website response-cache-control response-content-disposition
          response-content-encoding response-content-language response-content-type response-expires
          """
              .split("\\s"));

  /** These choose only among calls that differ in how they answer, or in which id they mean. */
  private static final Set<String> MAY_GO_UNSIGNED = Set.of("list-type", "id");

  private static final Pattern ONLY_A_BUCKET = Pattern.compile("/[^/]+/?");

  private SigV2Resource() {}

  /** Returns each way in which clients write the resource of this target in path style. */
  static List<String> spellings(String method, String target, HeaderIndex headers)
      throws IntegrityException {
    RequestTarget parts = RequestTarget.parse(target);
    String path = parts.path().isEmpty() ? "/" : parts.path();
    List<Map.Entry<String, String>> subresources = new ArrayList<>();
    var signedTarget = new StringJoiner("&", path + "?", "");
    boolean hasUnsigned = false;
    for (Map.Entry<String, String> pair : Query.pairs(parts.query())) {
      String name = Query.decode(pair.getKey());
      if (SUBRESOURCES.contains(name)) {
        subresources.add(Map.entry(name, value(name, pair.getValue())));
      }
      if (SUBRESOURCES.contains(name)
          || MAY_GO_UNSIGNED.contains(name)
          || Text.lowerCase(name).startsWith("x-amz-")) {
        signedTarget.add(pair.getKey() + "=" + pair.getValue());
      } else {
        hasUnsigned |= !SigV2Proof.isCredential(name);
      }
    }
    if (hasUnsigned
        && !callName(method, target, headers)
            .equals(callName(method, signedTarget.toString(), headers))) {
      throw new RequestRefusedException(
          S3Error.of(
              403,
              "AccessDenied",
              "SigV2 does not sign the parameter that selects this operation. Please use AWS4-HMAC-SHA256."));
    }
    subresources.sort(Map.Entry.comparingByKey());
    return paths(path)
        .flatMap(each -> Stream.of(each + query(subresources, ""), each + query(subresources, "=")))
        .distinct()
        .toList();
  }

  private static Optional<String> callName(String method, String target, HeaderIndex headers)
      throws IntegrityException {
    return Operation.callName(method, target, Headers.ofRequest(target, headers::forEach));
  }

  /** Values are signed unescaped, so one could swallow the signed parameter that follows it. */
  private static String value(String name, String escaped) throws IntegrityException {
    byte[] bytes =
        RequestTarget.unescape(escaped.replace('+', ' ')).orElseThrow(S3Errors::invalidUri);
    String value = new String(bytes, ISO_8859_1);
    if (Stream.of(value.split("&", -1))
        .skip(1)
        .anyMatch(piece -> SUBRESOURCES.contains(piece.split("=", 2)[0]))) {
      throw S3Errors.invalidValue(name, value);
    }
    return value;
  }

  /** boto3 sends {@code /bucket}, and signs {@code /bucket/}. */
  private static Stream<String> paths(String path) {
    if (!ONLY_A_BUCKET.matcher(path).matches()) {
      return Stream.of(path);
    }
    return Stream.of(path, path.endsWith("/") ? path.substring(0, path.length() - 1) : path + "/");
  }

  private static String query(List<Map.Entry<String, String>> subresources, String ifEmpty) {
    var query = new StringJoiner("&", "?", "").setEmptyValue("");
    for (Map.Entry<String, String> each : subresources) {
      query.add(each.getKey() + (each.getValue().isEmpty() ? ifEmpty : "=" + each.getValue()));
    }
    return query.toString();
  }
}
