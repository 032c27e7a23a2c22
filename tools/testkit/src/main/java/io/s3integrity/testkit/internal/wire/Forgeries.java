package io.s3integrity.testkit.internal.wire;

import io.s3integrity.testkit.Forgery;
import io.s3integrity.testkit.Mode;

/** Which uploads can have each forgery, and the error that S3 gives it. */
public final class Forgeries {
  private Forgeries() {}

  public static boolean isPresigned(Forgery forgery) {
    return forgery != Forgery.MADE_UP_SIGNATURE && forgery != Forgery.UNSIGNED_HEADER;
  }

  public static boolean fits(Forgery forgery, Mode mode) {
    return switch (forgery) {
      case MADE_UP_SIGNATURE, UNSIGNED_HEADER -> true;
      // S3 decodes no chunks for a URL, but servers have skipped the check for unsigned ones.
      case MADE_UP_URL_SIGNATURE -> !Modes.isSigned(mode);
      case UNSIGNED_HEADER_WITH_URL, EXPIRED_URL -> mode == Mode.UNSIGNED;
    };
  }

  public static String description(Forgery forgery) {
    return switch (forgery) {
      case MADE_UP_SIGNATURE -> "a wrong Authorization header";
      case MADE_UP_URL_SIGNATURE -> "a presigned URL with a wrong signature";
      case UNSIGNED_HEADER -> "an unsigned x-amz- header";
      case UNSIGNED_HEADER_WITH_URL -> "a presigned URL and an unsigned x-amz- header";
      case EXPIRED_URL -> "an expired URL";
    };
  }

  static String code(Forgery forgery) {
    return forgery == Forgery.MADE_UP_SIGNATURE || forgery == Forgery.MADE_UP_URL_SIGNATURE
        ? "SignatureDoesNotMatch"
        : "AccessDenied";
  }
}
