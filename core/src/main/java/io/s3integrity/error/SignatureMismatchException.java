package io.s3integrity.error;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.s3integrity.internal.Text;
import java.util.HexFormat;

/**
 * A chunk or trailer signature is wrong: 403 {@code SignatureDoesNotMatch}. The right signature is
 * withheld, since it would let the sender forge the chunk.
 */
public final class SignatureMismatchException extends IntegrityException {
  private static final long serialVersionUID = 1L;

  private final String provided;
  private final String stringToSign;

  /** Reports the signature of {@code subject}, such as "chunk 2". */
  public SignatureMismatchException(
      String subject, String accessKeyId, String stringToSign, String provided) {
    super(
        S3Error.of(
                403,
                "SignatureDoesNotMatch",
                "The request signature we calculated does not match the signature you provided. Check your key and signing method.")
            .with("AWSAccessKeyId", accessKeyId)
            .with("StringToSign", stringToSign)
            .with("SignatureProvided", provided)
            .with(
                "StringToSignBytes",
                HexFormat.ofDelimiter(" ").formatHex(stringToSign.getBytes(UTF_8))),
        "the signature of " + subject + " is wrong: " + Text.quote(provided));
    this.provided = provided;
    this.stringToSign = stringToSign;
  }

  /** Returns the signature as the client sent it, which may be any text. */
  public String provided() {
    return provided;
  }

  /** Returns the text that the signature should have signed. */
  public String stringToSign() {
    return stringToSign;
  }
}
