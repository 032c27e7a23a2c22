package io.s3integrity.http;

import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.internal.Query;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.HeaderNames;
import io.s3integrity.internal.signing.SignedList;
import io.s3integrity.internal.signing.SigningErrors;
import java.util.List;
import java.util.Optional;

/** How a request says it is signed, as far as its body goes. The signature is not checked here. */
enum DeclaredSigning {
  ANONYMOUS,
  SIGV4_HEADER,
  /** S3 decodes no aws-chunked body for these. */
  PRESIGNED_OR_SIGV2;

  static DeclaredSigning of(Query query, HeaderIndex headers) {
    Optional<String> authorization = headers.get(HeaderNames.AUTHORIZATION);
    if (authorization.filter(value -> value.startsWith("AWS4-")).isPresent()) {
      return SIGV4_HEADER;
    }
    boolean sigV2 = authorization.filter(value -> value.startsWith("AWS ")).isPresent();
    return sigV2 || query.has("X-Amz-Signature") || query.has("Signature")
        ? PRESIGNED_OR_SIGV2
        : ANONYMOUS;
  }

  /** Whoever holds a presigned URL must not be able to add a checksum or any other S3 header. */
  static void requireSignedHeaders(ParsedTarget target, HeaderIndex headers)
      throws InvalidHeaderException {
    Optional<String> signed = target.query.get("X-Amz-SignedHeaders");
    if (signed.isEmpty()) {
      return;
    }
    SignedList list = SignedList.of(signed.get());
    List<String> unsigned =
        headers.names().stream()
            .filter(list::lacksS3Header)
            .filter(name -> !target.queryHeaders.isAmong(headers, name))
            .toList();
    if (!unsigned.isEmpty()) {
      throw SigningErrors.notSigned(unsigned, headers);
    }
  }
}
