package io.s3integrity.error;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.s3integrity.internal.Text;
import java.util.HexFormat;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The signature of a request, a chunk or a trailer is wrong: 403 {@code SignatureDoesNotMatch}. The
 * right signature is withheld, since it would let the sender forge what it signs.
 */
public final class SignatureMismatchException extends IntegrityException {
  private static final long serialVersionUID = 1L;

  private final String provided;
  private final String stringToSign;
  private final @Nullable String canonicalRequest;

  /** Reports the signature of {@code subject}, such as "chunk 2". */
  public SignatureMismatchException(
      String subject, String accessKeyId, String stringToSign, String provided) {
    this(
        error(accessKeyId, stringToSign, provided),
        "the signature of " + subject + " is wrong: " + Text.quote(provided),
        stringToSign,
        provided,
        null);
  }

  private SignatureMismatchException(
      S3Error error,
      String detail,
      String stringToSign,
      String provided,
      @Nullable String canonicalRequest) {
    super(error, detail);
    this.provided = provided;
    this.stringToSign = stringToSign;
    this.canonicalRequest = canonicalRequest;
  }

  /**
   * Reports a request's own signature. The message leaves that out, since it may be right for the
   * request as it was before a proxy changed it.
   *
   * @param detail what is wrong, in one line
   */
  public static SignatureMismatchException ofRequest(
      String detail,
      String accessKeyId,
      byte[] canonicalRequest,
      String stringToSign,
      String provided) {
    String text = new String(canonicalRequest, UTF_8);
    S3Error error =
        error(accessKeyId, stringToSign, provided)
            .with("CanonicalRequest", text)
            .with("CanonicalRequestBytes", inHex(canonicalRequest));
    return new SignatureMismatchException(error, detail, stringToSign, provided, text);
  }

  /**
   * Reports the signature of a request that has no canonical form: a POST form's, or one in SigV2.
   *
   * @param detail what is wrong, in one line
   */
  public static SignatureMismatchException ofRequest(
      String detail, String accessKeyId, String stringToSign, String provided) {
    return new SignatureMismatchException(
        error(accessKeyId, stringToSign, provided), detail, stringToSign, provided, null);
  }

  private static S3Error error(String accessKeyId, String stringToSign, String provided) {
    return S3Error.of(
            403,
            "SignatureDoesNotMatch",
            "The request signature we calculated does not match the signature you provided. Check your key and signing method.")
        .with("AWSAccessKeyId", accessKeyId)
        .with("StringToSign", stringToSign)
        .with("SignatureProvided", provided)
        .with("StringToSignBytes", inHex(stringToSign.getBytes(UTF_8)));
  }

  private static String inHex(byte[] bytes) {
    return HexFormat.ofDelimiter(" ").formatHex(bytes);
  }

  /** Returns the signature as the client sent it, which may be any text. */
  public String provided() {
    return provided;
  }

  /** Returns the text that the signature should have signed. */
  public String stringToSign() {
    return stringToSign;
  }

  /**
   * Returns the request in the form that is signed, if a header's or a URL's SigV4 or SigV4a
   * signature is wrong. A session token, an encryption key or a cookie reads {@code (hidden)} in
   * it.
   */
  public Optional<String> canonicalRequest() {
    return Optional.ofNullable(canonicalRequest);
  }
}
