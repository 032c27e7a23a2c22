package io.s3integrity.call;

import io.s3integrity.chunked.PayloadMode;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.error.S3Error;
import io.s3integrity.internal.header.HeaderNames;
import io.s3integrity.internal.header.HeaderValues;
import io.s3integrity.internal.xml.BoundedXml;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.regex.Pattern;

/**
 * The checks on a CreateBucket. A PutObject to a domain that the gate does not know looks like one,
 * and must not get a success while its body is dropped.
 */
final class BucketCreation {
  static final String NAME = "CreateBucket";

  private static final int MAX_XML_LENGTH = 256 * 1024;
  private static final Pattern FORM = Pattern.compile("[a-z0-9][a-z0-9.-]{1,61}[a-z0-9]");
  private static final Pattern RESERVED_BY_AMAZON =
      Pattern.compile(
          "(xn--|sthree-|amzn-s3-demo-).*|.*(-s3alias|--ol-s3|\\.mrap|--x-s3|--table-s3|-an)");

  private BucketCreation() {}

  /** Only here do the rules for names hold, since older buckets and aliases break them. */
  static void checkHead(CallHead head) throws IntegrityException {
    String name = head.resource.bucket().orElseThrow();
    if (!FORM.matcher(name).matches()
        || name.contains("..")
        || Addressing.isIpv4(name)
        || (head.isStrict() && RESERVED_BY_AMAZON.matcher(name).matches())) {
      throw invalidName(name);
    }
    boolean isChunked =
        head.index
            .get(HeaderNames.CONTENT_SHA256)
            .flatMap(PayloadMode::fromLiteral)
            .filter(PayloadMode::isChunked)
            .isPresent();
    if (isChunked || HeaderValues.contentLength(head.index).orElse(0) > MAX_XML_LENGTH) {
      throw new RequestRefusedException(BoundedXml.malformedError());
    }
  }

  static void checkBody(byte[] payload) throws IOException {
    if (payload.length > 0) {
      BoundedXml xml =
          BoundedXml.read(
              new ByteArrayInputStream(payload),
              payload.length,
              RequestRefusedException::new,
              BoundedXml.malformedError());
      xml.require(xml.name().equals("CreateBucketConfiguration"));
      xml.skip();
      xml.end();
    }
  }

  static RequestRefusedException invalidName(String name) {
    return new RequestRefusedException(
        S3Error.of(400, "InvalidBucketName", "The specified bucket is not valid.")
            .with("BucketName", name));
  }
}
