package io.s3integrity.testkit.internal.judge;

import io.s3integrity.testkit.Algorithm;
import io.s3integrity.testkit.Damage;
import io.s3integrity.testkit.Outcome;
import io.s3integrity.testkit.internal.judge.Trial.Over;
import io.s3integrity.testkit.internal.wire.Answer;
import io.s3integrity.testkit.internal.wire.Bucket;
import io.s3integrity.testkit.internal.wire.DamagedPut;
import io.s3integrity.testkit.internal.wire.Damages;
import io.s3integrity.testkit.internal.wire.MultipartSpec;
import io.s3integrity.testkit.internal.wire.PutSpec;
import io.s3integrity.testkit.internal.wire.Request;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What a server has to do with a multipart upload. */
record MultipartRules(Trial trial, MultipartSpec upload) {
  public void completes() throws Over {
    var rules = new Rules(trial);
    String target = create();
    List<String> etags = putParts(target);
    refusesDamagedPart(target + "&partNumber=" + etags.size());
    refusesWrongLists(target, etags);
    rules.requireAbsent();
    trial.requireSuccess(completion(target, Map.of(), etags), "CompleteMultipartUpload");
    rules.requireObject(upload.payload(), upload.etag(), upload.algorithm(), upload.checksum());
  }

  /** The damaged upload is sent as the first part, and must not take its place. */
  void survives(DamagedPut damaged) throws Over {
    String target = create();
    List<String> etags = putParts(target);
    trial.requireRefusal(damaged, target + "&partNumber=1", "a damaged part");
    Answer done = trial.send(completion(target, Map.of(), etags), "CompleteMultipartUpload");
    if (!done.isSuccess()) {
      throw trial.end(
          done.hasCode("InvalidPart")
              ? Finding.of(
                  Outcome.DAMAGE, "a refused part replaced the good one, whose ETag got", done)
              : Finding.of(Outcome.REFUSED_VALID, "CompleteMultipartUpload got", done));
    }
    new Rules(trial).requireContent(upload.payload());
  }

  private List<String> putParts(String target) throws Over {
    var rules = new Rules(trial);
    List<String> etags = new ArrayList<>();
    for (PutSpec part : upload.parts()) {
      Answer stored = rules.put(part, target + "&partNumber=" + (etags.size() + 1));
      rules.requireETag(part.etag(), stored);
      etags.add(stored.etag().orElseThrow(() -> lacks("UploadPart gave no ETag")));
    }
    return etags;
  }

  private String create() throws Over {
    Answer created =
        trial.requireSuccess(
            trial.bucket.request("POST", trial.key + "?uploads", upload.createHeaders(), ""),
            "CreateMultipartUpload");
    return Bucket.uploadTarget(trial.key, created)
        .orElseThrow(() -> lacks("CreateMultipartUpload gave no UploadId"));
  }

  private void refusesDamagedPart(String target) throws Over {
    PutSpec last = upload.parts().get(upload.parts().size() - 1);
    if (Damages.fits(Damage.CHANGED_BYTE, last)
        && trial.asks(Damage.CHANGED_BYTE)
        && Damages.reliesOn(Damage.CHANGED_BYTE, last.mode()).stream().allMatch(trial::asks)) {
      trial.requireRefusal(new DamagedPut(last, Damage.CHANGED_BYTE), target, "a damaged part");
    }
  }

  private void refusesWrongLists(String target, List<String> etags) throws Over {
    trial.requireError(
        completion(target, Map.of(), Collections.nCopies(etags.size(), "0".repeat(32))),
        400,
        "InvalidPart",
        "a list with wrong ETags");
    if (upload.algorithm().isPresent() && trial.asks(Damage.WRONG_CHECKSUM)) {
      Algorithm algorithm = upload.algorithm().get();
      Map<String, String> headers = new HashMap<>(upload.createHeaders());
      headers.remove("x-amz-checksum-algorithm");
      headers.put(
          algorithm.headerName(),
          upload.checksum().orElseThrow().replaceFirst("^[^-]*", algorithm.checksum(new byte[0])));
      trial.requireError(
          completion(target, headers, etags), 400, "BadDigest", "a wrong object checksum");
    }
  }

  private Request completion(String target, Map<String, String> headers, List<String> etags) {
    return trial.bucket.request("POST", target, headers, upload.completeXml(etags));
  }

  private Over lacks(String complaint) {
    return trial.end(Finding.of(Outcome.REFUSED_VALID, complaint));
  }
}
