package io.s3integrity.testkit.internal.judge;

import static io.s3integrity.testkit.Outcome.DAMAGE;
import static io.s3integrity.testkit.Outcome.REFUSED_VALID;

import io.s3integrity.testkit.Algorithm;
import io.s3integrity.testkit.Damage;
import io.s3integrity.testkit.internal.judge.Trial.Over;
import io.s3integrity.testkit.internal.wire.DamagedPut;
import io.s3integrity.testkit.internal.wire.Damages;
import io.s3integrity.testkit.internal.wire.MultipartSpec;
import io.s3integrity.testkit.internal.wire.PutSpec;
import io.s3integrity.testkit.internal.wire.ServerResponse;
import io.s3integrity.testkit.internal.wire.XmlElement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What a server has to do with a multipart upload. */
record MultipartRules(Trial trial, MultipartSpec upload) {
  void storesWhole() throws Over {
    XmlElement result = trial.key.store(upload).xml();
    var values = new AnswerValues(trial, " in CompleteMultipartUpload");
    values.requireETag(upload.etag(), result.etag());
    values.requireChecksum(upload.checksum(), result.checksum(upload.algorithm()));
    trial.key.requireObject(upload, "");
  }

  /** A client repeats a Complete whose answer it has lost. */
  void repeatsComplete() throws Over {
    var open = OpenUpload.create(trial.key, upload);
    List<String> etags = open.putParts();
    Optional<String> etag = open.complete(etags).xml().etag();
    String what = "a repeated CompleteMultipartUpload";
    ServerResponse again = trial.send(open.completion(Map.of(), etags), what);
    if (!again.isSuccess()) {
      trial.note(Finding.of(REFUSED_VALID, what + " got", again));
    } else if (etag.isPresent()) {
      new AnswerValues(trial, " in " + what).require("the ETag", etag.get(), again.xml().etag());
    }
    trial.key.requireContent(upload.payload(), " of an object that was completed twice");
    trial.requireError(
        open.completionWithWrongETags(),
        new Refusal(404, "NoSuchUpload"),
        "a second Complete with other parts");
    trial.key.requireContent(upload.payload(), " of an object that was completed twice");
  }

  void completes() throws Over {
    var open = OpenUpload.create(trial.key, upload);
    List<String> etags = open.putParts();
    refusesDamagedPart(open.partTarget(etags.size()));
    refusesWrongLists(open, etags);
    trial.key.requireAbsent("a refused upload");
    open.complete(etags);
    trial.key.requireObject(upload, "");
  }

  /** The damaged upload is sent as the first part, and must not take its place. */
  void survives(DamagedPut damaged) throws Over {
    var open = OpenUpload.create(trial.key, upload);
    List<String> etags = open.putParts();
    trial.requireRefusal(damaged, open.partTarget(1), "a damaged part");
    ServerResponse done = trial.send(open.completion(Map.of(), etags), "CompleteMultipartUpload");
    if (done.hasCode("InvalidPart")) {
      throw trial.end(
          Finding.of(DAMAGE, "a refused part replaced the good one, whose ETag got", done));
    }
    trial.requireSuccess(done, "CompleteMultipartUpload");
    trial.key.requireContent(upload.payload(), "");
  }

  private void refusesDamagedPart(String target) throws Over {
    PutSpec last = upload.parts().get(upload.parts().size() - 1);
    if (Damages.fits(Damage.CHANGED_BYTE, last)
        && trial.asks(Damage.CHANGED_BYTE)
        && Damages.reliesOn(Damage.CHANGED_BYTE, last.mode()).stream().allMatch(trial::asks)) {
      trial.requireRefusal(new DamagedPut(last, Damage.CHANGED_BYTE), target, "a damaged part");
    }
  }

  private void refusesWrongLists(OpenUpload open, List<String> etags) throws Over {
    trial.requireError(
        open.completionWithWrongETags(),
        new Refusal(400, "InvalidPart"),
        "a list with wrong ETags");
    if (upload.algorithm().isPresent() && trial.asks(Damage.WRONG_CHECKSUM)) {
      Algorithm algorithm = upload.algorithm().get();
      Map<String, String> headers = new HashMap<>(upload.createHeaders());
      headers.remove("x-amz-checksum-algorithm");
      headers.put(
          algorithm.headerName(),
          upload.checksum().orElseThrow().replaceFirst("^[^-]*", algorithm.checksum(new byte[0])));
      trial.requireError(
          open.completion(headers, etags),
          new Refusal(400, "BadDigest"),
          "a wrong object checksum");
    }
  }
}
