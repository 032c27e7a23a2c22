package io.s3integrity.http;

import static io.s3integrity.internal.header.HeaderNames.COPY_SOURCE;
import static io.s3integrity.internal.header.HeaderNames.WRITE_OFFSET;

import io.s3integrity.http.ParsedTarget.Scope;
import io.s3integrity.internal.Text;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.HeaderNames;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Looks one request up in the table of {@link KnownCalls}. */
final class CallLookup {
  /**
   * What signers and tracers add to any call, and the headers that presigners move to the query.
   */
  private static final Pattern NEUTRAL =
      Pattern.compile(
          "(?i)|x-.*|AWSAccessKeyId|Signature|Expires|Cache-Control"
              + "|Content-(Type|MD5|Disposition|Encoding|Language|Length)");

  /** These narrow a call down, and no upload takes one that does not select it. */
  private static final Set<String> OPTIONS = Set.of("versionid", "partnumber");

  private static final Set<String> METHODS_THAT_STORE_NOTHING =
      Set.of("GET", "HEAD", "DELETE", "OPTIONS", "TRACE", "CONNECT");

  private final String method;
  private final ParsedTarget target;
  private final boolean mayHaveBody;
  private final boolean isDeclaredEmpty;
  private final boolean isForm;

  /** The query parameters that could select a call, and the copy source wherever it stands. */
  private final Set<String> selectors = new HashSet<>();

  private final boolean isUnwantedAppend;

  /** Whether the query has a condition or copy header that the headers lack. */
  private final boolean hasUnreadHeader;

  CallLookup(String method, ParsedTarget target, HeaderIndex headers) {
    this(method, target, headers, UploadPolicy.compatible());
  }

  CallLookup(String method, ParsedTarget target, HeaderIndex headers, UploadPolicy policy) {
    this.mayHaveBody =
        policy.allowsMissingLength()
            || headers.has(HeaderNames.CONTENT_LENGTH)
            || headers.has(HeaderNames.TRANSFER_ENCODING);
    this.isDeclaredEmpty =
        !headers.has(HeaderNames.TRANSFER_ENCODING)
            && headers.get(HeaderNames.CONTENT_LENGTH).map("0"::equals).orElse(!mayHaveBody);
    this.isForm =
        method.equals("POST")
            && headers
                .get(HeaderNames.CONTENT_TYPE)
                .filter(type -> Text.lowerCase(type).startsWith("multipart/form-data"))
                .isPresent();
    this.method = method;
    this.target = target;
    for (String name : target.query.names()) {
      if (!NEUTRAL.matcher(name).matches() && !QueryHeaders.isBinding(Text.lowerCase(name))) {
        selectors.add(name);
      }
    }
    List<String> unread = target.queryHeaders.bindingAndNotAmong(headers);
    if (method.equals("PUT") && (headers.has(COPY_SOURCE) || unread.contains(COPY_SOURCE))) {
      selectors.add(COPY_SOURCE);
    }
    isUnwantedAppend =
        !policy.allowsAppends() && (headers.has(WRITE_OFFSET) || unread.contains(WRITE_OFFSET));
    // A copy without a source header cannot go wrong unnoticed, so it keeps its name.
    hasUnreadHeader =
        unread.size() > (unread.contains(COPY_SOURCE) && !headers.has(COPY_SOURCE) ? 1 : 0);
  }

  /** Tells whether the body is to be added to an object, and the host has not asked for that. */
  boolean isUnwantedAppend() {
    return isUnwantedAppend && !isRead();
  }

  /** Returns S3's name for the call, if the request is in path style. */
  Optional<String> name() {
    return find(target.scope::equals).filter(this::explainsEverything).map(KnownCalls.Row::name);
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
    return named.isUpload() && contradicts(named) ? operation() : named;
  }

  /**
   * Returns the rules for a body that goes on as it was sent, or empty if it is not ours to judge.
   * Such a host may store what is not surely an upload, so that is judged as one.
   */
  Optional<Operation> operationAsSent(Optional<Operation> named) {
    if (isForm || METHODS_THAT_STORE_NOTHING.contains(method)) {
      return Optional.empty();
    }
    return named
        .filter(operation -> !(operation.isUpload() && contradicts(operation)))
        .or(
            () ->
                inEitherStyle()
                    .map(row -> mayCreateBucket(row) ? Operation.OTHER : row.operation()))
        .filter(operation -> operation != Operation.OTHER || !isDeclaredEmpty);
  }

  /** A host can name a route of its own, but not one that S3 has for another call. */
  private boolean contradicts(Operation upload) {
    if (isForm || METHODS_THAT_STORE_NOTHING.contains(method)) {
      return true;
    }
    boolean isOtherCall =
        inEitherStyle()
            .filter(row -> row.operation() != upload && row.operation() != Operation.PUT_OBJECT)
            .isPresent();
    boolean hasId = selectors.contains("uploadId");
    boolean hasNumber = selectors.contains("partNumber");
    return isOtherCall
        || (upload == Operation.PUT_OBJECT ? hasId || hasNumber : hasId && !hasNumber);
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
    return !mayCreateBucket(row) && explainsEverything(row);
  }

  private boolean mayCreateBucket(KnownCalls.Row row) {
    return row.operation() == Operation.PUT_OBJECT && target.scope != Scope.OBJECT && !mayHaveBody;
  }

  private boolean explainsEverything(KnownCalls.Row row) {
    if (hasUnreadHeader || isUnwantedAppend()) {
      return false;
    }
    for (String name : selectors) {
      if (!row.selectors().contains(name) && !leavesTheCallAlone(row, name)) {
        return false;
      }
    }
    return true;
  }

  /**
   * S3 ignores a caller's own parameter, but one without a value may select a call it has gained.
   */
  private boolean leavesTheCallAlone(KnownCalls.Row row, String name) {
    String lowerCase = Text.lowerCase(name);
    if (OPTIONS.contains(lowerCase)) {
      return !row.operation().isUpload();
    }
    return !KnownCalls.isSelector(lowerCase) && (isRead() || !target.query.lacksValue(name));
  }

  private boolean isRead() {
    return method.equals("GET") || method.equals("HEAD");
  }
}
