package io.s3integrity.testkit;

/**
 * Damage to a request's own signature. The body is right, so only a server that authenticates can
 * tell. That is why these are not among {@link Damage}'s values, which every server has to refuse.
 */
public enum Forgery implements Capability {
  /** The {@code Authorization} header has a real access key, and the signature of other text. */
  MADE_UP_SIGNATURE,
  /** A presigned URL has a real access key, and the signature of other text. */
  MADE_UP_URL_SIGNATURE,
  /** An {@code x-amz-*} header is added that the {@code Authorization} header does not sign. */
  UNSIGNED_HEADER,
  /** An {@code x-amz-*} header is added that a presigned URL does not sign. */
  UNSIGNED_HEADER_WITH_URL,
  /** A presigned URL expired an hour ago. */
  EXPIRED_URL;

  boolean isPresigned() {
    return this != MADE_UP_SIGNATURE && this != UNSIGNED_HEADER;
  }

  boolean fits(Mode mode) {
    return switch (this) {
      case MADE_UP_SIGNATURE, UNSIGNED_HEADER -> true;
      // S3 decodes no chunks for a URL, but servers have skipped the check for unsigned ones.
      case MADE_UP_URL_SIGNATURE -> !mode.isSigned();
      case UNSIGNED_HEADER_WITH_URL, EXPIRED_URL -> mode == Mode.UNSIGNED;
    };
  }

  String description() {
    return switch (this) {
      case MADE_UP_SIGNATURE -> "a wrong Authorization header";
      case MADE_UP_URL_SIGNATURE -> "a presigned URL with a wrong signature";
      case UNSIGNED_HEADER -> "an unsigned x-amz- header";
      case UNSIGNED_HEADER_WITH_URL -> "a presigned URL and an unsigned x-amz- header";
      case EXPIRED_URL -> "an expired URL";
    };
  }

  String code() {
    return this == MADE_UP_SIGNATURE || this == MADE_UP_URL_SIGNATURE
        ? "SignatureDoesNotMatch"
        : "AccessDenied";
  }
}
