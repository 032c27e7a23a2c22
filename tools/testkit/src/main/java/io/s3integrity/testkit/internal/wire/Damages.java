package io.s3integrity.testkit.internal.wire;

import io.s3integrity.testkit.Damage;
import io.s3integrity.testkit.Mode;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Which uploads can have each damage, and the error that S3 gives it. */
public final class Damages {
  private Damages() {}

  public static boolean fits(Damage damage, Mode mode) {
    return switch (damage) {
      case CHANGED_BYTE, WRONG_CONTENT_MD5, MALFORMED_CONTENT_MD5 -> true;
      case WRONG_SHA256 -> mode == Mode.SHA256;
      case WRONG_CHECKSUM, MALFORMED_CHECKSUM -> !Modes.needsTrailer(mode);
      case WRONG_TRAILER -> Modes.allowsTrailer(mode);
      case MISSING_TRAILER -> mode == Mode.STREAMING_UNSIGNED_TRAILER;
      case WRONG_FIRST_CHUNK_SIGNATURE, WRONG_LAST_CHUNK_SIGNATURE -> Modes.isSigned(mode);
      case WRONG_TRAILER_SIGNATURE -> Modes.needsTrailer(mode);
      case MISSING_LAST_CHUNK, DECODED_LENGTH_TOO_LONG, DECODED_LENGTH_TOO_SHORT ->
          Modes.isChunked(mode);
    };
  }

  public static int minSize(Damage damage) {
    return switch (damage) {
      case CHANGED_BYTE, WRONG_FIRST_CHUNK_SIGNATURE, MISSING_LAST_CHUNK -> 1;
      // With a declared length of 0, a server may as well find the digests wrong.
      case DECODED_LENGTH_TOO_SHORT -> 2;
      default -> 0;
    };
  }

  public static boolean needsContentMd5(Damage damage) {
    return damage == Damage.WRONG_CONTENT_MD5 || damage == Damage.MALFORMED_CONTENT_MD5;
  }

  public static boolean needsChecksum(Damage damage) {
    return Set.of(
            Damage.WRONG_CHECKSUM,
            Damage.MALFORMED_CHECKSUM,
            Damage.WRONG_TRAILER,
            Damage.MISSING_TRAILER)
        .contains(damage);
  }

  public static boolean fits(Damage damage, PutSpec upload) {
    boolean hasChecksum = upload.algorithm().isPresent();
    return fits(damage, upload.mode())
        && upload.size() >= minSize(damage)
        && switch (damage) {
          case CHANGED_BYTE ->
              hasChecksum
                  || upload.hasContentMd5()
                  || Modes.isSigned(upload.mode())
                  || upload.mode() == Mode.SHA256;
          case WRONG_CONTENT_MD5, MALFORMED_CONTENT_MD5 -> upload.hasContentMd5();
          case WRONG_CHECKSUM, MALFORMED_CHECKSUM -> hasChecksum && !upload.hasTrailer();
          case WRONG_TRAILER, MISSING_TRAILER -> upload.hasTrailer();
          default -> true;
        };
  }

  /** Returns the other faults whose checks this one needs, for the error that it must get. */
  public static List<Damage> reliesOn(Damage damage, Mode mode) {
    if (damage != Damage.CHANGED_BYTE) {
      return List.of();
    }
    if (Modes.isSigned(mode)) {
      return List.of(Damage.WRONG_FIRST_CHUNK_SIGNATURE);
    }
    return mode == Mode.SHA256
        ? List.of(Damage.WRONG_SHA256)
        : Stream.of(Damage.WRONG_CONTENT_MD5, Damage.WRONG_CHECKSUM, Damage.WRONG_TRAILER)
            .filter(each -> fits(each, mode))
            .toList();
  }

  /** Says what is wrong in the words of S3's protocol. */
  public static String description(Damage damage) {
    return switch (damage) {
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

  static String code(Damage damage, Mode mode) {
    return switch (damage) {
      case CHANGED_BYTE -> code(reliesOn(damage, mode).get(0), mode);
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
