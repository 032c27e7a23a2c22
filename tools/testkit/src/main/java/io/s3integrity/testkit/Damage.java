package io.s3integrity.testkit;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** One fault in an upload. All else is right, signatures included, so only one check reveals it. */
public enum Damage implements Capability {
  /** A payload byte changes after hashing and signing, so every digest and signature reveals it. */
  CHANGED_BYTE,
  /** {@code x-amz-content-sha256} is the hash of other content. */
  WRONG_SHA256,
  /** {@code Content-MD5} is the MD5 of other content. */
  WRONG_CONTENT_MD5,
  /** {@code Content-MD5} is not base64 of 16 bytes. */
  MALFORMED_CONTENT_MD5,
  /** The checksum header is that of other content. */
  WRONG_CHECKSUM,
  /** The checksum header has the wrong length. */
  MALFORMED_CHECKSUM,
  /** The trailing checksum is that of other content. */
  WRONG_TRAILER,
  /** The announced trailer does not come. */
  MISSING_TRAILER,
  /** The signature of the first data chunk is wrong. */
  WRONG_FIRST_CHUNK_SIGNATURE,
  /** The signature of the empty chunk at the end is wrong. */
  WRONG_LAST_CHUNK_SIGNATURE,
  /** The trailer's signature is wrong. */
  WRONG_TRAILER_SIGNATURE,
  /** The body ends after its data chunks. */
  MISSING_LAST_CHUNK,
  /** The decoded length is one more than the payload has. */
  DECODED_LENGTH_TOO_LONG,
  /** The decoded length is one less than the payload has. */
  DECODED_LENGTH_TOO_SHORT;

  boolean fits(Mode mode) {
    return switch (this) {
      case CHANGED_BYTE, WRONG_CONTENT_MD5, MALFORMED_CONTENT_MD5 -> true;
      case WRONG_SHA256 -> mode == Mode.SHA256;
      case WRONG_CHECKSUM, MALFORMED_CHECKSUM -> !mode.needsTrailer();
      case WRONG_TRAILER -> mode.allowsTrailer();
      case MISSING_TRAILER -> mode == Mode.STREAMING_UNSIGNED_TRAILER;
      case WRONG_FIRST_CHUNK_SIGNATURE, WRONG_LAST_CHUNK_SIGNATURE -> mode.isSigned();
      case WRONG_TRAILER_SIGNATURE -> mode.needsTrailer();
      case MISSING_LAST_CHUNK, DECODED_LENGTH_TOO_LONG, DECODED_LENGTH_TOO_SHORT ->
          mode.isChunked();
    };
  }

  int minSize() {
    return switch (this) {
      case CHANGED_BYTE, WRONG_FIRST_CHUNK_SIGNATURE, MISSING_LAST_CHUNK -> 1;
      // With a declared length of 0, a server may as well find the digests wrong.
      case DECODED_LENGTH_TOO_SHORT -> 2;
      default -> 0;
    };
  }

  boolean needsContentMd5() {
    return this == WRONG_CONTENT_MD5 || this == MALFORMED_CONTENT_MD5;
  }

  boolean needsChecksum() {
    return Set.of(WRONG_CHECKSUM, MALFORMED_CHECKSUM, WRONG_TRAILER, MISSING_TRAILER)
        .contains(this);
  }

  boolean fits(Upload upload) {
    boolean hasChecksum = upload.algorithm().isPresent();
    return fits(upload.mode())
        && upload.size() >= minSize()
        && switch (this) {
          case CHANGED_BYTE ->
              hasChecksum
                  || upload.hasContentMd5()
                  || upload.mode().isSigned()
                  || upload.mode() == Mode.SHA256;
          case WRONG_CONTENT_MD5, MALFORMED_CONTENT_MD5 -> upload.hasContentMd5();
          case WRONG_CHECKSUM, MALFORMED_CHECKSUM -> hasChecksum && !upload.hasTrailer();
          case WRONG_TRAILER, MISSING_TRAILER -> upload.hasTrailer();
          default -> true;
        };
  }

  /** Returns the other faults whose checks this one needs, for the error that it must get. */
  List<Damage> reliesOn(Mode mode) {
    if (this != CHANGED_BYTE) {
      return List.of();
    }
    if (mode.isSigned()) {
      return List.of(WRONG_FIRST_CHUNK_SIGNATURE);
    }
    return mode == Mode.SHA256
        ? List.of(WRONG_SHA256)
        : Stream.of(WRONG_CONTENT_MD5, WRONG_CHECKSUM, WRONG_TRAILER)
            .filter(each -> each.fits(mode))
            .toList();
  }

  /** Says what is wrong in the words of S3's protocol. */
  String description() {
    return switch (this) {
      case CHANGED_BYTE -> "a changed byte";
      case WRONG_SHA256 -> "a wrong x-amz-content-sha256";
      case WRONG_CONTENT_MD5 -> "a wrong Content-MD5";
      case MALFORMED_CONTENT_MD5 -> "a malformed Content-MD5";
      case WRONG_CHECKSUM -> "a wrong checksum header";
      case MALFORMED_CHECKSUM -> "a malformed checksum header";
      case WRONG_TRAILER -> "a wrong checksum in the trailer";
      case MISSING_TRAILER -> "a missing trailer";
      case WRONG_FIRST_CHUNK_SIGNATURE -> "a wrong first chunk signature";
      case WRONG_LAST_CHUNK_SIGNATURE -> "a wrong last chunk signature";
      case WRONG_TRAILER_SIGNATURE -> "a wrong trailer signature";
      case MISSING_LAST_CHUNK -> "a missing last chunk";
      case DECODED_LENGTH_TOO_LONG -> "too large an x-amz-decoded-content-length";
      case DECODED_LENGTH_TOO_SHORT -> "too small an x-amz-decoded-content-length";
    };
  }

  String code(Mode mode) {
    return switch (this) {
      case CHANGED_BYTE -> reliesOn(mode).get(0).code(mode);
      case WRONG_SHA256 -> "XAmzContentSHA256Mismatch";
      case WRONG_CONTENT_MD5, WRONG_CHECKSUM, WRONG_TRAILER -> "BadDigest";
      case MALFORMED_CONTENT_MD5 -> "InvalidDigest";
      case MALFORMED_CHECKSUM -> "InvalidRequest";
      case MISSING_TRAILER -> "MalformedTrailerError";
      case WRONG_FIRST_CHUNK_SIGNATURE, WRONG_LAST_CHUNK_SIGNATURE, WRONG_TRAILER_SIGNATURE ->
          "SignatureDoesNotMatch";
      case MISSING_LAST_CHUNK, DECODED_LENGTH_TOO_LONG, DECODED_LENGTH_TOO_SHORT ->
          "IncompleteBody";
    };
  }
}
