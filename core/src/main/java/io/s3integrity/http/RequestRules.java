package io.s3integrity.http;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ChecksumType;
import io.s3integrity.chunked.AwsChunkedFormat;
import io.s3integrity.chunked.PayloadMode;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.error.S3Error;
import io.s3integrity.error.SizeMismatchException;
import io.s3integrity.internal.form.PostPolicy;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.HeaderNames;
import io.s3integrity.internal.header.S3Errors;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.PayloadVerifier;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * Applies the header rules to one request, in the order in which S3 reports their faults.
 *
 * <p>These rules also run for a host that takes its bodies as sent. There, a rule that protects no
 * byte is the host's business, and belongs under {@code !policy.isAsSent()}. A header counts in a
 * presigned URL's query only if {@link QueryHeaders} lists it.
 */
final class RequestRules {
  private final HeaderIndex headers;
  private final Operation operation;
  private final UploadPolicy policy;
  private final ParsedTarget target;

  RequestRules(HeaderIndex headers, ParsedTarget target, Operation operation, UploadPolicy policy) {
    this.target = target;
    this.headers = headers;
    this.operation = operation;
    this.policy = policy;
  }

  UploadRequest apply(CallLookup call) throws IntegrityException {
    if (!policy.isAsSent()) {
      DeclaredSigning.requireSignedHeaders(target, headers);
    }
    if (call.isUnwantedAppend()) {
      throw headers.refuse(
          HeaderNames.WRITE_OFFSET, S3Errors.notImplemented(HeaderNames.WRITE_OFFSET));
    }
    PayloadMode mode =
        ModeRules.parse(
            headers, DeclaredSigning.of(target.query, headers), call, operation, policy);
    OptionalLong wireLength = LengthRules.wireLength(headers);
    Expectations.Builder expected =
        sized(LengthRules.payloadSize(headers, wireLength, mode, operation, policy));
    if (mode == PayloadMode.SHA256 && operation != Operation.READ) {
      declare(
          HeaderNames.CONTENT_SHA256,
          () -> expected.contentSha256(headers.get(HeaderNames.CONTENT_SHA256).orElseThrow()));
    }
    DeclaredDigests declared = declaredDigests(mode);
    if (operation == Operation.OTHER && !declared.equals(DeclaredDigests.NONE)) {
      if (policy.isStrict() && declared.contentMd5().isPresent() && call.is("UploadPartCopy")) {
        throw contentMd5OutOfPlace();
      }
      if (wireLength.orElse(0) == 0 && call.is("CreateMultipartUpload")) {
        // SDKs pass the whole file's digests on to this call. They cover no body, so it has none.
        return build(mode, DeclaredDigests.NONE, expected.size(0), wireLength);
      }
    }
    return build(mode, declared, expected, wireLength);
  }

  /** A form's fields declare digests as headers do, but nothing about length or framing. */
  UploadRequest applyToForm(Optional<PostPolicy.SizeRange> range) throws IntegrityException {
    PayloadMode mode = PayloadMode.UNDECLARED;
    DeclaredDigests declared = declaredDigests(mode);
    Expectations.Builder expected = sized(OptionalLong.empty());
    if (range.isPresent()) {
      // If the largest size that both allow is out of the host's bounds, then every size is.
      Expectations ofHost = expected.build();
      long largest = Math.min(range.get().max(), ofHost.maxSize().orElse(Long.MAX_VALUE));
      ofHost.checkBounds(Math.max(largest, range.get().min()));
      expected.minSize(range.get().min()).maxSize(range.get().max());
    }
    return build(mode, declared, expected, OptionalLong.empty());
  }

  private DeclaredDigests declaredDigests(PayloadMode mode) throws IntegrityException {
    return operation == Operation.READ
        ? DeclaredDigests.NONE
        : DeclaredDigests.parse(headers, mode, operation, policy);
  }

  private InvalidHeaderException contentMd5OutOfPlace() {
    return headers.refuse(
        HeaderNames.CONTENT_MD5,
        S3Errors.invalidArgument(
            "The specified header is not valid in this context",
            "Content-MD5",
            headers.get(HeaderNames.CONTENT_MD5).orElseThrow()));
  }

  private Expectations.Builder sized(OptionalLong size) throws IntegrityException {
    Expectations.Builder expected =
        operation.isUpload() ? policy.uploadExpectations() : Expectations.builder();
    if (size.isPresent()) {
      Expectations ofHost = expected.build();
      ofHost.checkBounds(size.getAsLong());
      if (ofHost.size().isPresent() && !ofHost.size().equals(size)) {
        throw new SizeMismatchException(ofHost.size().getAsLong(), size.getAsLong());
      }
      expected.size(size.getAsLong());
    }
    return expected;
  }

  private UploadRequest build(
      PayloadMode mode,
      DeclaredDigests declared,
      Expectations.Builder expected,
      OptionalLong wireLength)
      throws IntegrityException {
    expectDeclared(declared, expected);
    Optional<ChecksumAlgorithm> algorithm = chooseAlgorithm(declared.algorithm(), expected);
    var body =
        new BodyPlan(
            expected.build(),
            mode.isChunked() ? Optional.of(format(mode, declared)) : Optional.empty(),
            Optional.empty(),
            mode.isChunked() ? wireLength : OptionalLong.empty(),
            mode.isChunked() ? Optional.empty() : declared.trailer(),
            policy.checksChecksumValues());
    if (body.expectations().size().equals(OptionalLong.of(0))) {
      // The headers alone decide, and a consumer of no bytes makes no read that could fail.
      PayloadVerifier.of(body.expectations()).update(ByteBuffer.allocate(0));
    }
    boolean checksSignatures = mode.hasChunkSignatures() && policy.checksSignatures();
    return new UploadRequest(
        operation,
        mode,
        checksSignatures,
        algorithm,
        ModeRules.storedEncoding(headers, mode),
        headers.has(HeaderNames.TRAILER),
        target.queryHeaders.bindingAndAmong(headers),
        body);
  }

  private void expectDeclared(DeclaredDigests declared, Expectations.Builder expected)
      throws IntegrityException {
    if (declared.contentMd5().isPresent()) {
      Checksum md5 = declared.contentMd5().get();
      declare(
          HeaderNames.CONTENT_MD5,
          () ->
              operation == Operation.PUT_OBJECT
                  ? expected.contentMd5(md5)
                  : expected.contentMd5(md5.toBase64()));
    }
    if (policy.checksChecksumValues() && declared.header().isPresent()) {
      Checksum checksum = declared.header().get();
      declare(checksum.algorithm().headerName(), () -> expected.checksum(checksum));
    }
    declared.algorithm().ifPresent(expected::compute);
  }

  private interface Declaration {
    Expectations.Builder add() throws IntegrityException;
  }

  /** A digest that contradicts the host's own is the client's fault, and no misuse. */
  private void declare(String header, Declaration declaration) throws IntegrityException {
    try {
      declaration.add();
    } catch (IllegalArgumentException conflict) {
      throw headers.refuse(
          header,
          S3Error.of(
              400,
              "BadDigest",
              "The " + header + " you specified is not the one that was expected."));
    }
  }

  /** Returns the algorithm that the response reports, and has what will be stored computed. */
  private Optional<ChecksumAlgorithm> chooseAlgorithm(
      Optional<ChecksumAlgorithm> declared, Expectations.Builder expected)
      throws InvalidHeaderException {
    Optional<UploadPolicy.PartChecksum> part =
        policy.partChecksum().filter(unused -> operation.isUpload());
    if (part.isPresent()) {
      ChecksumAlgorithm required = part.get().algorithm();
      boolean fits =
          declared.isPresent()
              ? declared.get() == required
              : part.get().type() == ChecksumType.FULL_OBJECT;
      if (!fits) {
        throw headers.refuse(
            declared.orElse(required).headerName(),
            S3Errors.partAlgorithmMismatch(required, declared));
      }
      expected.compute(required);
      return Optional.of(required);
    }
    // A part of an upload without an algorithm is stored with CRC64NVME, whatever it declares.
    boolean needsDefault =
        operation == Operation.UPLOAD_PART
            || (operation == Operation.PUT_OBJECT && declared.isEmpty());
    if (needsDefault && policy.computesDefault()) {
      expected.compute(ChecksumAlgorithm.CRC64NVME);
      return operation == Operation.PUT_OBJECT
          ? Optional.of(ChecksumAlgorithm.CRC64NVME)
          : declared;
    }
    return declared;
  }

  private AwsChunkedFormat format(PayloadMode mode, DeclaredDigests declared)
      throws InvalidHeaderException {
    AwsChunkedFormat.Builder format = AwsChunkedFormat.builder(mode);
    declared.trailer().ifPresent(format::trailer);
    if (declared.header().isPresent()) {
      format.withAbsentTrailerAllowed();
    }
    if (!policy.checksChecksumValues()) {
      format.withoutChecksumValueChecks();
    }
    if (policy.allowsShortChunks()) {
      format.withShortChunksAllowed();
    }
    if (!policy.checksSignatures()) {
      format.withoutSignatureChecks();
    } else if (mode.hasChunkSignatures()) {
      format.seed(SeedRules.find(headers, mode, policy));
    }
    return format.build();
  }
}
