package io.s3integrity.auth;

import static io.s3integrity.internal.signing.SigningErrors.HIDDEN;

import io.s3integrity.internal.Codecs;
import io.s3integrity.internal.signing.SigningErrors;
import java.util.Map;
import java.util.function.Predicate;

/** The text that a request's signature covers. */
record CanonicalRequest(
    String method, CanonicalTarget target, SignedHeaders headers, SignatureClaim claim) {
  String hash() {
    return Codecs.toHex(write(name -> false).sha256());
  }

  byte[] withoutSecrets() {
    return write(SigningErrors::isSecret).toArray();
  }

  private Latin1Builder write(Predicate<String> hides) {
    var text = new Latin1Builder();
    text.add(method).add('\n').add(target.path()).add('\n');
    String separator = "";
    for (Map.Entry<String, String> parameter : target.parameters()) {
      String name = parameter.getKey();
      if (!name.equals(PresignedUrl.SIGNATURE)) {
        text.add(separator)
            .add(name)
            .add('=')
            .add(hides.test(name) ? HIDDEN : parameter.getValue());
        separator = "&";
      }
    }
    text.add('\n');
    for (int i = 0; i < headers.names().size(); i++) {
      String name = headers.names().get(i);
      text.add(name).add(':').add(hides.test(name) ? HIDDEN : headers.value(i)).add('\n');
    }
    return text.add('\n').add(claim.signedHeaders()).add('\n').add(claim.payloadHash());
  }
}
