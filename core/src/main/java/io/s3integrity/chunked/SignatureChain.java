package io.s3integrity.chunked;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.error.SignatureMismatchException;
import io.s3integrity.internal.Codecs;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import org.apache.commons.codec.digest.DigestUtils;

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
  private final boolean ecdsa;
  private final KeyedSigner signatures;
  private String previous;
  private long chunks;

  SignatureChain(PayloadMode mode, SignatureSeed seed) {
    this.seed = seed;
    ecdsa = mode.isEcdsa();
    signatures = new KeyedSigner(seed, ecdsa);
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
    previous = signatures.sign(stringToSign(subject));
    return previous;
  }

  /** Checks the signature of the data since the last signature. */
  void verify(Subject subject, String provided) throws SignatureMismatchException {
    String stringToSign = stringToSign(subject);
    String signature = withoutPadding(provided);
    chunks++;
    if (!signatures.isRight(signature, stringToSign)) {
      String name = subject == Subject.TRAILER ? "the trailer" : "chunk " + chunks;
      throw new SignatureMismatchException(name, seed.accessKeyId(), stringToSign, provided);
    }
    previous = signature;
  }

  private String stringToSign(Subject subject) {
    String algorithm = ecdsa ? "AWS4-ECDSA-P256-SHA256-" : "AWS4-HMAC-SHA256-";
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
    if (ecdsa && end <= PADDED_ECDSA_LENGTH) {
      while (end > 0 && signature.charAt(end - 1) == '*') {
        end--;
      }
    }
    return signature.substring(0, end);
  }
}
