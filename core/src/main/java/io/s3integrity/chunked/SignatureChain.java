package io.s3integrity.chunked;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.error.SignatureMismatchException;
import io.s3integrity.internal.Codecs;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.interfaces.ECPublicKey;
import javax.crypto.Mac;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/** The signatures of one body. Each signs its own data and the signature before it. */
final class SignatureChain {
  private static final String EMPTY_SHA256 =
      Checksum.compute(ChecksumAlgorithm.SHA256, new byte[0]).toHex();
  private static final int PADDED_ECDSA_LENGTH = 144;

  /** What a signature covers. S3 spells these names in the string to sign. */
  enum Subject {
    PAYLOAD,
    TRAILER
  }

  private final SignatureSeed seed;
  private final MessageDigest data = DigestUtils.getSha256Digest();
  private final @Nullable Mac hmac;
  private final @Nullable ECPublicKey ecdsaKey;
  private String previous;
  private long chunks;

  SignatureChain(PayloadMode mode, SignatureSeed seed) {
    this.seed = seed;
    hmac = mode.isEcdsa() ? null : Hmac.keyedBy(seed.key().hmacKey(seed.scope()));
    ecdsaKey = mode.isEcdsa() ? seed.key().ecdsaKey(seed.accessKeyId()) : null;
    previous = withoutPadding(seed.signature());
  }

  /** Adds data to what the next signature covers, and leaves the buffer as it was. */
  void update(ByteBuffer bytes) {
    int start = bytes.position();
    data.update(bytes);
    bytes.position(start);
  }

  /** Signs the data since the last signature. HMAC only. */
  String sign(Subject subject) {
    previous = hmacOf(stringToSign(subject));
    return previous;
  }

  /** Checks the signature of the data since the last signature. */
  void verify(Subject subject, String provided) throws SignatureMismatchException {
    String stringToSign = stringToSign(subject);
    String signature = withoutPadding(provided);
    chunks++;
    if (!isSignatureOf(stringToSign, signature)) {
      String name = subject == Subject.TRAILER ? "the trailer" : "chunk " + chunks;
      throw new SignatureMismatchException(name, seed.accessKeyId(), stringToSign, provided);
    }
    previous = signature;
  }

  private boolean isSignatureOf(String stringToSign, String signature) {
    ECPublicKey key = ecdsaKey;
    if (key == null) {
      return MessageDigest.isEqual(hmacOf(stringToSign).getBytes(UTF_8), signature.getBytes(UTF_8));
    }
    return Codecs.fromHex(signature)
        .filter(der -> Codecs.toHex(der).equals(signature))
        .filter(der -> SigV4aKeys.verify(key, stringToSign.getBytes(UTF_8), der))
        .isPresent();
  }

  private String hmacOf(String stringToSign) {
    return Codecs.toHex(requireNonNull(hmac).doFinal(stringToSign.getBytes(UTF_8)));
  }

  private String stringToSign(Subject subject) {
    String algorithm = ecdsaKey == null ? "AWS4-HMAC-SHA256-" : "AWS4-ECDSA-P256-SHA256-";
    String hash = Codecs.toHex(data.digest());
    return String.join(
        "\n",
        algorithm + subject,
        seed.timestamp(),
        seed.scope(),
        previous,
        subject == Subject.PAYLOAD ? EMPTY_SHA256 + "\n" + hash : hash);
  }

  private String withoutPadding(String signature) {
    int end = signature.length();
    if (ecdsaKey != null && end <= PADDED_ECDSA_LENGTH) {
      while (end > 0 && signature.charAt(end - 1) == '*') {
        end--;
      }
    }
    return signature.substring(0, end);
  }
}
