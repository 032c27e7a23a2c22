package io.s3integrity.testkit.internal.judge;

import io.s3integrity.testkit.internal.judge.Trial.Over;
import io.s3integrity.testkit.internal.wire.Bucket;
import io.s3integrity.testkit.internal.wire.MultipartSpec;
import io.s3integrity.testkit.internal.wire.PutSpec;
import io.s3integrity.testkit.internal.wire.Request;
import io.s3integrity.testkit.internal.wire.ServerResponse;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** A multipart upload that has begun, and the valid steps that lead to its object. */
record OpenUpload(Trial trial, MultipartSpec upload, String target) {
  static OpenUpload create(TrialKey key, MultipartSpec upload) throws Over {
    Trial trial = key.trial();
    ServerResponse created =
        trial.requireSuccess(
            key.request("POST", "uploads", upload.createHeaders()), "CreateMultipartUpload");
    String target =
        trial.requirePresent(
            Bucket.uploadTarget(key.path(), created), "CreateMultipartUpload gave no UploadId");
    return new OpenUpload(trial, upload, target);
  }

  String partTarget(int number) {
    return target + "&partNumber=" + number;
  }

  /** Returns the parts' ETags, as the server has them. */
  List<String> putParts() throws Over {
    List<String> etags = new ArrayList<>();
    for (PutSpec part : upload.parts()) {
      ServerResponse stored = new PutRules(trial).put(part, partTarget(etags.size() + 1));
      new AnswerValues(trial, "").requireETag(part.etag(), stored.etag());
      etags.add(trial.requirePresent(stored.etag(), "UploadPart gave no ETag"));
    }
    return etags;
  }

  Request completion(Map<String, String> headers, List<String> etags) {
    return trial.bucket.request("POST", target, headers, upload.completeXml(etags));
  }

  Request completionWithWrongETags() {
    return completion(Map.of(), Collections.nCopies(upload.parts().size(), "0".repeat(32)));
  }

  ServerResponse complete(List<String> etags) throws Over {
    ServerResponse done =
        trial.requireSuccess(completion(Map.of(), etags), "CompleteMultipartUpload");
    trial.bucket.completed(target);
    return done;
  }
}
