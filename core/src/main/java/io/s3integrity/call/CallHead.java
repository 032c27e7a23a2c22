package io.s3integrity.call;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.error.S3Error;
import io.s3integrity.hash.Md5Lanes;
import io.s3integrity.http.Headers;
import io.s3integrity.http.Operation;
import io.s3integrity.http.Profile;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.internal.RequestTarget;
import io.s3integrity.internal.admission.SentHead;
import io.s3integrity.internal.form.Delimiter;
import io.s3integrity.internal.form.FormFields;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.HeaderNames;
import io.s3integrity.internal.header.HeaderValues;
import io.s3integrity.internal.header.S3Errors;
import io.s3integrity.multipart.MultipartUpload;
import io.s3integrity.verify.Hashing;
import java.util.Map;
import java.util.Optional;

/** A head that has its signer, its bucket and key, and its name, with the gate's settings. */
final class CallHead {
  static final String UPLOAD_ID = "uploadId";
  static final String PART_NUMBER = "partNumber";

  final SentHead sent;
  final Addressing addressing;
  final Addressing.Resource resource;
  final QueryParameters parameters;

  /** With those that a presigner moved to the query. */
  final HeaderIndex index;

  final Headers headers;
  final Optional<String> name;
  final UploadPolicy policy;
  private final boolean usesLanes;

  CallHead(SentHead sent, Addressing addressing, UploadPolicy policy, boolean usesLanes)
      throws IntegrityException {
    this.sent = sent;
    this.addressing = addressing;
    this.policy = sent.seed(policy);
    this.usesLanes = usesLanes;
    resource = addressing.resolve(sent.target(), sent.index());
    parameters = new QueryParameters(RequestTarget.parse(sent.target()).query());
    index = sent.asRead();
    headers = index::forEach;
    name = Operation.callName(sent.method(), resource.inPathStyle(), headers);
    requireBothHalvesOfAPart();
  }

  private CallHead(
      CallHead post, SentHead signed, String key, FormFields fields, HeaderIndex index) {
    sent = signed;
    addressing = post.addressing;
    policy = post.policy;
    usesLanes = post.usesLanes;
    resource =
        new Addressing.Resource(
            post.resource.bucket(), Optional.of(key), post.resource.inPathStyle());
    parameters = new QueryParameters(fields);
    this.index = index;
    headers = index::forEach;
    name = Optional.of("PostObject");
  }

  /** Returns the head of the upload that this request's form describes. */
  CallHead ofForm(SentHead signed, String key, FormFields fields, UploadRequest form) {
    Map<String, Optional<String>> corrections = form.headerCorrections();
    HeaderIndex corrected =
        HeaderIndex.of(
            action -> {
              index.forEach(
                  (header, value) -> {
                    if (!corrections.containsKey(header)) {
                      action.accept(header, value);
                    }
                  });
              corrections.forEach(
                  (header, value) -> value.ifPresent(text -> action.accept(header, text)));
            });
    return new CallHead(this, signed, key, fields, corrected);
  }

  /** Tells whether this is where S3 takes forms: a POST to a bucket that selects no other call. */
  boolean isPostToBucket() {
    // Any parameter that could select a call would keep a PUT from being a CreateBucket.
    return sent.method().equals("POST")
        && resource.key().isEmpty()
        && Operation.callName("PUT", resource.inPathStyle(), headers)
            .filter(BucketCreation.NAME::equals)
            .isPresent();
  }

  boolean lacksItsForm() {
    return isPostToBucket() && !Delimiter.isAnnouncedBy(index);
  }

  /** With a part number alone, a copy would replace the whole object. */
  private void requireBothHalvesOfAPart() throws InvalidHeaderException {
    boolean hasId = parameters.asMap().containsKey(UPLOAD_ID);
    if (sent.method().equals("PUT") && hasId != parameters.asMap().containsKey(PART_NUMBER)) {
      String missing = hasId ? PART_NUMBER : UPLOAD_ID;
      throw new InvalidHeaderException(
          S3Error.of(400, "InvalidArgument", "A part needs an uploadId and a partNumber")
              .with("ArgumentName", missing),
          missing,
          null);
    }
  }

  boolean is(String callName) {
    return name.filter(callName::equals).isPresent();
  }

  boolean isStrict() {
    return policy.profile() == Profile.STRICT;
  }

  Hashing hashing() {
    return usesLanes ? Hashing.inLanes(Md5Lanes.shared()) : Hashing.inline();
  }

  UploadRequest parse(UploadPolicy named) throws IntegrityException {
    return UploadRequest.parse(sent.method(), resource.inPathStyle(), headers, named);
  }

  /** Returns the object or version that a read or a delete names. */
  Address versionedAddress() throws IntegrityException {
    return addressing.address(
        resource.bucket().orElseThrow(), resource.key().orElseThrow(), parameters.get("versionId"));
  }

  /** Returns the object of a call that no version can be chosen for. */
  Address address() throws IntegrityException {
    Address address = versionedAddress();
    if (address.versionId().isPresent()) {
      throw S3Errors.invalidValue("versionId", address.versionId().get());
    }
    return address;
  }

  int partNumber() throws IntegrityException {
    return MultipartUpload.parsePartNumber(parameters.get(PART_NUMBER).orElseThrow());
  }

  /** Reads a header that a presigner may have moved, and that only one call looks for. */
  Optional<String> headerOrParameter(String lowerCaseName) throws InvalidHeaderException {
    return index.has(lowerCaseName) ? index.get(lowerCaseName) : parameters.get(lowerCaseName);
  }

  /** Tells whether HTTP/1.1 would have bytes follow this head. */
  boolean announcesBody() throws InvalidHeaderException {
    return index.has(HeaderNames.TRANSFER_ENCODING)
        || HeaderValues.contentLength(index).orElse(0) > 0;
  }

  /** Returns the request's URL without its query. Only a target in absolute form has a scheme. */
  String url() {
    String withoutQuery = sent.target().split("\\?", 2)[0];
    Optional<String> host = index.get(HeaderNames.HOST).or(() -> index.get(HeaderNames.AUTHORITY));
    return withoutQuery.startsWith("/")
        ? host.map(each -> "http://" + each).orElse("") + withoutQuery
        : withoutQuery;
  }
}
