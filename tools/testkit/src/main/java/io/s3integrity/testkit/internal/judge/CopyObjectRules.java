package io.s3integrity.testkit.internal.judge;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.s3integrity.testkit.Algorithm;
import io.s3integrity.testkit.internal.judge.Trial.Over;
import io.s3integrity.testkit.internal.wire.MultipartSpec;
import io.s3integrity.testkit.internal.wire.ObjectSpec;
import io.s3integrity.testkit.internal.wire.PutSpec;
import io.s3integrity.testkit.internal.wire.Request;
import io.s3integrity.testkit.internal.wire.ServerResponse;
import io.s3integrity.testkit.internal.wire.XmlElement;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.codec.digest.DigestUtils;

/** What a server has to do with a CopyObject or an UploadPartCopy. */
record CopyObjectRules(Trial trial) {
  private static final String OF_COPY = " of the copy";

  /** Stands before and after the range that is copied. */
  private static final byte[] MARGIN = "not this".getBytes(US_ASCII);

  void copies(ObjectSpec original) throws Over {
    TrialKey source = trial.newKey();
    source.store(original);
    requireCopy(original, source.asSource(), "CopyObject");
  }

  void copiesWithAlgorithm(ObjectSpec wanted) throws Over {
    TrialKey source = trial.newKey();
    source.put(wanted.payload());
    String algorithm = wanted.algorithm().orElseThrow().name();
    requireCopy(
        wanted,
        ExtraHeaders.plus(source.asSource(), "x-amz-checksum-algorithm", algorithm),
        "CopyObject with x-amz-checksum-algorithm");
  }

  /** The source has no checksum, so the server has to compute that of the upload. */
  void copiesIntoPart(MultipartSpec upload, boolean fromRange) throws Over {
    PutSpec part = upload.parts().get(0);
    TrialKey source = trial.newKey();
    Map<String, String> headers = source.asSource();
    if (fromRange) {
      source.put(
          ByteBuffer.allocate(part.size() + 2 * MARGIN.length)
              .put(MARGIN)
              .put(part.payload())
              .put(MARGIN)
              .array());
      String range = "bytes=" + MARGIN.length + "-" + (MARGIN.length + part.size() - 1);
      headers = ExtraHeaders.plus(headers, "x-amz-copy-source-range", range);
    } else {
      source.put(part.payload());
    }
    var open = OpenUpload.create(trial.key, upload);
    Request copy = trial.bucket.request("PUT", open.partTarget(1), headers, "");
    XmlElement result =
        trial.tryOut(copy, fromRange ? "UploadPartCopy of a range" : "UploadPartCopy").xml();
    Optional<String> checksum = result.checksum(part.algorithm());
    var values = new AnswerValues(trial, " in UploadPartCopy");
    values.requireETag(part.etag(), result.etag());
    values.requireChecksum(part.checksum(), checksum);
    String etag = trial.requirePresent(result.etag(), "UploadPartCopy gave no ETag");
    // Without the part's checksum, no client could complete the upload.
    if (checksum.equals(part.checksum())) {
      open.complete(List.of(etag));
      trial.key.requireObject(upload, OF_COPY);
    }
  }

  void ifSource(ObjectSpec original, boolean mustMatch) throws Over {
    String name = mustMatch ? "x-amz-copy-source-if-match" : "x-amz-copy-source-if-none-match";
    TrialKey source = trial.newKey();
    String current = source.storeForETag(original);
    String holds = mustMatch ? current : TrialKey.OTHER_ETAG;
    String fails = mustMatch ? TrialKey.OTHER_ETAG : current;
    trial.tryOut(trial.key.request("PUT", ExtraHeaders.plus(source.asSource(), name, holds)), name);
    trial.key.requireContent(original.payload(), OF_COPY);
    trial.key.putOlder();
    trial.requireError(
        trial.key.request("PUT", ExtraHeaders.plus(source.asSource(), name, fails)),
        Refusal.PRECONDITION_FAILED,
        "a copy whose source fails its condition");
    trial.key.requireOlder("a refused copy");
  }

  /** Whatever the source is, its copy has one part, and the ETag and checksum of all its bytes. */
  private void requireCopy(ObjectSpec original, Map<String, String> headers, String call)
      throws Over {
    byte[] content = original.payload();
    String etag = DigestUtils.md5Hex(content);
    Optional<Algorithm> algorithm = original.algorithm();
    Optional<String> checksum = algorithm.map(each -> each.checksum(content));
    XmlElement result = trial.tryOut(trial.key.request("PUT", headers), call).xml();
    ServerResponse copy = trial.key.get(TrialKey.WITH_CHECKSUM, OF_COPY);
    var stored = new AnswerValues(trial, OF_COPY);
    stored.requireBytes(content, copy);
    stored.requireETag(etag, copy.etag());
    stored.requireChecksum(checksum, algorithm.map(Algorithm::headerName).flatMap(copy::header));
    var answered = new AnswerValues(trial, " in CopyObject");
    answered.requireETag(etag, result.etag());
    answered.requireChecksum(checksum, result.checksum(algorithm));
  }
}
