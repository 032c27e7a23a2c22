package io.s3integrity.call;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.error.S3Error;
import io.s3integrity.internal.Numbers;
import io.s3integrity.internal.RequestTarget;
import io.s3integrity.internal.Require;
import io.s3integrity.internal.S3Limits;
import io.s3integrity.internal.Text;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.HeaderNames;
import io.s3integrity.internal.header.S3Errors;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * How a server finds the bucket, key and version that a request is about.
 *
 * @param domains the server's own, longest first
 */
record Addressing(List<String> domains, boolean plusInPathIsSpace, boolean passesVersionIds) {
  private static final Pattern DOMAIN = Pattern.compile("[a-z0-9_-]+(\\.[a-z0-9_-]+)*");
  private static final Pattern BEFORE_DOMAIN = Pattern.compile("(?i)^(https?://)?(\\*?\\.)?");
  private static final Pattern BUCKET_IN_HOST = Pattern.compile("[a-z0-9._-]+");
  private static final Pattern IPV4 = Pattern.compile("[0-9]+(\\.[0-9]+){3}");

  /**
   * What a request names.
   *
   * @param inPathStyle its target, with any bucket from its host put before it
   */
  record Resource(Optional<String> bucket, Optional<String> key, String inPathStyle) {}

  Addressing withDomains(String... typed) {
    List<String> names =
        Stream.of(typed)
            .map(Addressing::domain)
            .sorted(Comparator.comparingInt(String::length).reversed())
            .toList();
    return new Addressing(names, plusInPathIsSpace, passesVersionIds);
  }

  Addressing withVersionIds() {
    return new Addressing(domains, plusInPathIsSpace, true);
  }

  /** Takes the forms in which people write a domain, such as an endpoint's URL or a wildcard. */
  private static String domain(String typed) {
    String name =
        hostName(BEFORE_DOMAIN.matcher(typed.strip()).replaceFirst("").replaceFirst("/$", ""));
    Require.that(
        DOMAIN.matcher(name).matches(),
        Text.quote(typed) + " is no domain, such as s3.example.com");
    return name;
  }

  Resource resolve(String target, HeaderIndex headers) throws IntegrityException {
    RequestTarget parts = RequestTarget.parse(target);
    String path = parts.path().isEmpty() ? "/" : parts.path();
    if (!path.startsWith("/")) {
      throw S3Errors.invalidUri();
    }
    String names =
        RequestTarget.decode(plusInPathIsSpace ? path.replace('+', ' ') : path)
            .orElseThrow(S3Errors::invalidUri)
            .substring(1);
    Optional<String> hosted = bucketIn(hostOf(target, headers));
    if (hosted.isPresent()) {
      return new Resource(hosted, key(names), parts.underBucket(hosted.get()));
    }
    int slash = names.indexOf('/');
    String bucket = slash < 0 ? names : names.substring(0, slash);
    Optional<String> key = slash < 0 ? Optional.empty() : key(names.substring(slash + 1));
    if (bucket.isEmpty() && key.isPresent()) {
      throw BucketCreation.invalidName(bucket);
    }
    return new Resource(bucket.isEmpty() ? Optional.empty() : Optional.of(bucket), key, target);
  }

  /** Returns the bucket in a request's host. A fault there is left for {@link #resolve} to find. */
  Optional<String> bucketInHost(String target, HeaderIndex headers) {
    try {
      return domains.isEmpty() ? Optional.empty() : bucketIn(hostOf(target, headers));
    } catch (IntegrityException foundAgainAfterTheSignature) {
      return Optional.empty();
    }
  }

  /** Returns the address of a version, or of the object if the host keeps none. */
  Address address(String bucket, String key, Optional<String> versionId)
      throws RequestRefusedException {
    // In a bucket without versioning, each object's one version is named "null".
    if (versionId
        .filter(id -> id.isEmpty() || !(passesVersionIds || id.equals("null")))
        .isPresent()) {
      throw new RequestRefusedException(
          S3Errors.invalidArgument("Invalid version id specified", "versionId", versionId.get()));
    }
    return new Address(bucket, key, passesVersionIds ? versionId : Optional.empty());
  }

  /** Returns the key that a decoded text is, unless it is empty. */
  static Optional<String> key(String text) throws RequestRefusedException {
    // No character takes more than three bytes.
    if (text.length() > S3Limits.MAX_KEY_LENGTH / 3) {
      int size = text.getBytes(UTF_8).length;
      if (size > S3Limits.MAX_KEY_LENGTH) {
        throw new RequestRefusedException(
            S3Error.of(400, "KeyTooLongError", "Your key is too long")
                .with("Size", size)
                .with("MaxSizeAllowed", S3Limits.MAX_KEY_LENGTH));
      }
    }
    return text.isEmpty() ? Optional.empty() : Optional.of(text);
  }

  static boolean isIpv4(String name) {
    return IPV4.matcher(name).matches();
  }

  /**
   * Only {@code Host} is signed, so nothing else may name another server or bucket than it does.
   */
  private static Optional<String> hostOf(String target, HeaderIndex headers)
      throws InvalidHeaderException {
    List<String> named = new ArrayList<>(headers.lines(HeaderNames.HOST));
    named.addAll(headers.lines(HeaderNames.AUTHORITY));
    RequestTarget.authorityOf(target).ifPresent(named::add);
    for (int i = 1; i < named.size(); i++) {
      if (!hostName(named.get(i)).equals(hostName(named.get(0)))) {
        throw headers.invalidRequest(HeaderNames.HOST, "The request names more than one host.");
      }
    }
    return named.isEmpty() ? Optional.empty() : Optional.of(named.get(0));
  }

  private Optional<String> bucketIn(Optional<String> host) throws RequestRefusedException {
    if (host.isEmpty() || domains.isEmpty()) {
      return Optional.empty();
    }
    String name = hostName(host.get());
    for (String domain : domains) {
      int dot = name.length() - domain.length() - 1;
      if (name.equals(domain)) {
        break;
      }
      if (name.endsWith(domain) && name.charAt(dot) == '.' && !isIpv4(name)) {
        String bucket = name.substring(0, dot);
        if (!BUCKET_IN_HOST.matcher(bucket).matches()) {
          throw BucketCreation.invalidName(bucket);
        }
        return Optional.of(bucket);
      }
    }
    return Optional.empty();
  }

  /** Drops the port and a final dot, and folds the case. An IPv6 address keeps its brackets. */
  private static String hostName(String authority) {
    int colon = authority.lastIndexOf(':');
    boolean hasPort =
        colon >= 0
            && (colon == authority.length() - 1
                || Numbers.isDigits(authority, colon + 1, authority.length()));
    String name = Text.lowerCase(hasPort ? authority.substring(0, colon) : authority);
    return name.endsWith(".") ? name.substring(0, name.length() - 1) : name;
  }
}
