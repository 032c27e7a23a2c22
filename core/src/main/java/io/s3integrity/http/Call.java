package io.s3integrity.http;

import static io.s3integrity.internal.header.HeaderNames.COPY_SOURCE;

import io.s3integrity.http.Target.Scope;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.HeaderNames;
import java.util.HashSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Looks one request up in the table of {@link KnownCalls}. */
final class Call {
  /**
   * What signers and tracers add to any call, and the headers that presigners move to the query.
   */
  private static final Pattern NEUTRAL =
      Pattern.compile(
          "(?i)|x-.*|AWSAccessKeyId|Signature|Expires|Cache-Control"
              + "|Content-(Type|MD5|Disposition|Encoding|Language|Length)");

  private static final Pattern READ_OPTION =
      Pattern.compile(
          "(?i)versionId|partNumber|delimiter|encoding-type|fetch-owner|start-after"
              + "|continuation-token|bucket-region|(annotation-)?prefix|max-.*|.*marker|response-.*");
  private static final Pattern WRITE_OPTION = Pattern.compile("(?i)versionId|partNumber");

  private final String method;
  private final Target target;
  private final boolean mayHaveBody;

  /** The query parameters that could select a call, and the copy source wherever it stands. */
  private final Set<String> selectors = new HashSet<>();

  Call(String method, Target target, HeaderIndex headers) {
    this(method, target, headers, /* bodyNeedsNoLength= */ false);
  }

  Call(String method, Target target, HeaderIndex headers, boolean bodyNeedsNoLength) {
    this.mayHaveBody =
        bodyNeedsNoLength
            || headers.has(HeaderNames.CONTENT_LENGTH)
            || headers.has(HeaderNames.TRANSFER_ENCODING);
    this.method = method;
    this.target = target;
    boolean copies = headers.has(COPY_SOURCE);
    for (String name : target.query.names()) {
      copies |= name.toLowerCase(Locale.ROOT).equals(COPY_SOURCE);
      if (!NEUTRAL.matcher(name).matches()) {
        selectors.add(name);
      }
    }
    if (copies && method.equals("PUT")) {
      selectors.add(COPY_SOURCE);
    }
  }

  /** Returns S3's name for the call, if the request is in path style. */
  Optional<String> name() {
    return find(target.scope::equals).filter(this::explainsEverySelector).map(KnownCalls.Row::name);
  }

  /** Tells whether this is the call of that name, whichever style the request is in. */
  boolean is(String name) {
    return inEitherStyle().filter(row -> row.name().equals(name)).isPresent();
  }

  /** Returns the rules for the body, whichever style the request is in. */
  Operation operation() {
    if (isRead()) {
      return Operation.READ;
    }
    return inEitherStyle()
        .filter(row -> !row.operation().isUpload() || isSurelyUpload(row))
        .map(KnownCalls.Row::operation)
        .orElse(Operation.OTHER);
  }

  /** Returns the operation that a host names, unless that makes an upload of what is none. */
  Operation operation(Operation named) {
    boolean contradicts =
        switch (named) {
          case PUT_OBJECT -> selectors.contains(COPY_SOURCE);
          // A host picks a part's policy by the upload id, which four other calls have too.
          case UPLOAD_PART ->
              inEitherStyle()
                  .filter(row -> !row.selectors().isEmpty() && !row.operation().isUpload())
                  .isPresent();
          default -> false;
        };
    return contradicts ? operation() : named;
  }

  private Optional<KnownCalls.Row> inEitherStyle() {
    return find(scope -> scope != Scope.OBJECT || !target.isRoot);
  }

  private Optional<KnownCalls.Row> find(Predicate<Scope> scopes) {
    for (KnownCalls.Row row : KnownCalls.of(method)) {
      if (row.selectors().size() <= selectors.size()
          && selectors.containsAll(row.selectors())
          && scopes.test(row.scope())) {
        return Optional.of(row);
      }
    }
    return Optional.empty();
  }

  private boolean isSurelyUpload(KnownCalls.Row row) {
    boolean mayCreateBucket =
        row.operation() == Operation.PUT_OBJECT && target.scope != Scope.OBJECT && !mayHaveBody;
    return !mayCreateBucket && explainsEverySelector(row);
  }

  /** Any other parameter may name a call that S3 has gained since the table was made. */
  private boolean explainsEverySelector(KnownCalls.Row row) {
    for (String name : selectors) {
      if (!row.selectors().contains(name) && !isOption(row, name)) {
        return false;
      }
    }
    return true;
  }

  private boolean isOption(KnownCalls.Row row, String name) {
    return switch (row.operation()) {
      case PUT_OBJECT -> false;
      case UPLOAD_PART -> name.equals("partNumber");
      default -> (isRead() ? READ_OPTION : WRITE_OPTION).matcher(name).matches();
    };
  }

  private boolean isRead() {
    return method.equals("GET") || method.equals("HEAD");
  }
}
