package io.s3integrity.http;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ChecksumType;
import io.s3integrity.chunked.AwsChunkedFormat;
import io.s3integrity.chunked.PayloadMode;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.HeaderNames;
import io.s3integrity.internal.header.S3Errors;
import io.s3integrity.verify.Expectations;
import java.util.Optional;
import java.util.OptionalLong;

/** Applies the header rules to one request, in the order in which S3 reports their faults. */
final class RequestRules {
  private final HeaderIndex headers;
  private final Operation operation;
  private final UploadPolicy policy;

  RequestRules(HeaderIndex headers, Operation operation, UploadPolicy policy) {
    this.headers = headers;
    this.operation = operation;
    this.policy = policy;
  }

  UploadRequest apply(Query query) throws IntegrityException {
    Authentication.requireSignedHeaders(query, headers);
    PayloadMode mode =
        ModeRules.parse(headers, Authentication.of(query, headers), operation, policy);
    Expectations.Builder expected =
        sized(LengthRules.payloadSize(headers, mode, operation, policy));
    if (mode == PayloadMode.SHA256 && operation != Operation.READ) {
      expected.contentSha256(headers.get(HeaderNames.CONTENT_SHA256).orElseThrow());
    }
    return build(mode, expected, LengthRules.wireLength(headers));
  }

  /** A form's fields declare digests as headers do, but nothing about length or framing. */
  UploadRequest applyToForm() throws IntegrityException {
    return build(PayloadMode.UNDECLARED, sized(OptionalLong.empty()), OptionalLong.empty());
  }

  private Expectations.Builder sized(OptionalLong size) throws IntegrityException {
    Expectations.Builder expected =
        operation.isUpload() ? policy.uploadExpectations() : Expectations.builder();
    if (size.isPresent()) {
      expected.build().checkBounds(size.getAsLong());
      expected.size(size.getAsLong());
    }
    return expected;
  }

  private UploadRequest build(
      PayloadMode mode, Expectations.Builder expected, OptionalLong wireLength)
      throws IntegrityException {
    DeclaredDigests declared =
        operation == Operation.READ
            ? DeclaredDigests.NONE
            : DeclaredDigests.parse(headers, mode, operation, policy);
    expectDeclared(declared, expected);
    Optional<ChecksumAlgorithm> algorithm = chooseAlgorithm(declared.algorithm(), expected);
    var body =
        new BodyPlan(
            expected.build(),
            mode.isChunked() ? Optional.of(format(mode, declared)) : Optional.empty(),
            mode.isChunked() ? wireLength : OptionalLong.empty(),
            mode.isChunked() ? Optional.empty() : declared.trailer(),
            policy.checksChecksumValues());
    boolean checksSignatures = mode.hasChunkSignatures() && policy.checksSignatures();
    return new UploadRequest(
        operation,
        mode,
        checksSignatures,
        algorithm,
        ModeRules.storedEncoding(headers, mode),
        body);
  }

  private void expectDeclared(DeclaredDigests declared, Expectations.Builder expected)
      throws IntegrityException {
    if (declared.contentMd5().isPresent()) {
      Checksum md5 = declared.contentMd5().get();
      if (operation == Operation.PUT_OBJECT) {
        expected.contentMd5(md5);
      } else {
        expected.contentMd5(md5.toBase64());
      }
    }
    if (policy.checksChecksumValues()) {
      declared.header().ifPresent(expected::checksum);
    }
    declared.algorithm().ifPresent(expected::compute);
  }

  /** Returns the algorithm that the response reports, and has what will be stored computed. */
  private Optional<ChecksumAlgorithm> chooseAlgorithm(
      Optional<ChecksumAlgorithm> declared, Expectations.Builder expected)
      throws InvalidHeaderException {
    Optional<UploadPolicy.PartChecksum> part = policy.partChecksum();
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
      format.allowAbsentTrailer();
    }
    if (!policy.checksChecksumValues()) {
      format.skipChecksumValueCheck();
    }
    if (policy.allowsShortChunks()) {
      format.allowShortChunks();
    }
    if (!policy.checksSignatures()) {
      format.skipSignatureChecks();
    } else if (mode.hasChunkSignatures()) {
      format.seed(SeedRules.parse(headers, mode, policy));
    }
    return format.build();
  }
}
