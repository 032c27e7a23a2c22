package io.s3integrity.testkit.internal.judge;

import static io.s3integrity.testkit.Outcome.OTHER_ANSWER;

import io.s3integrity.testkit.Feature;
import io.s3integrity.testkit.internal.judge.Trial.Over;
import io.s3integrity.testkit.internal.wire.MultipartSpec;
import io.s3integrity.testkit.internal.wire.ObjectSpec;
import io.s3integrity.testkit.internal.wire.PutSpec;
import io.s3integrity.testkit.internal.wire.Request;
import io.s3integrity.testkit.internal.wire.ServerResponse;
import io.s3integrity.testkit.internal.wire.XmlElement;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What a server has to say of an object or a part in the calls that send no content. */
record DescriptionRules(Trial trial) {
  void inUploadPart(MultipartSpec upload) throws Over {
    var open = OpenUpload.create(trial.key, upload);
    var values = new AnswerValues(trial, " in UploadPart");
    int number = 0;
    for (PutSpec part : upload.parts()) {
      ServerResponse stored = new PutRules(trial).put(part, open.partTarget(++number));
      values.requireETag(part.etag(), stored.etag());
      values.requireChecksum(part, stored);
    }
  }

  void inListParts(MultipartSpec upload) throws Over {
    var open = OpenUpload.create(trial.key, upload);
    open.putParts();
    Request list = trial.bucket.request("GET", open.target(), Map.of(), "");
    List<XmlElement> listed = trial.tryOut(list, "ListParts").xml().all("Part");
    var values = new AnswerValues(trial, " of a part in ListParts");
    requireParts(upload, listed, values);
    for (int i = 0; i < Math.min(listed.size(), upload.parts().size()); i++) {
      values.requireETag(upload.parts().get(i).etag(), listed.get(i).etag());
    }
  }

  void inHead(ObjectSpec object) throws Over {
    trial.key.store(object);
    ServerResponse head =
        trial.tryOut(trial.key.request("HEAD", TrialKey.WITH_CHECKSUM), "HeadObject");
    var values = new AnswerValues(trial, " in HeadObject");
    values.require("Content-Length", object.size(), head.header("content-length"));
    values.requireETag(object.etag(), head.etag());
    values.requireChecksum(object, head);
    requireType(object, head.header("x-amz-checksum-type"), values);
  }

  void inAttributes(ObjectSpec object) throws Over {
    trial.key.store(object);
    Map<String, String> wanted =
        Map.of("x-amz-object-attributes", "ETag,Checksum,ObjectParts,ObjectSize");
    ServerResponse answer =
        trial.tryOut(trial.key.request("GET", "attributes", wanted), "GetObjectAttributes");
    if (Arrays.equals(answer.body, object.payload())) {
      throw trial.end(
          Finding.of(OTHER_ANSWER, "GetObjectAttributes was answered as a GetObject is"));
    }
    XmlElement attributes = answer.xml();
    var values = new AnswerValues(trial, " in GetObjectAttributes");
    values.require("ObjectSize", object.size(), attributes.value("ObjectSize"));
    // Here alone, S3 gives an ETag without quotes and a composite checksum without its count.
    values.requireETag(object.etag(), attributes.value("ETag"));
    XmlElement checksum = attributes.first("Checksum");
    values.requireChecksum(
        object.checksum().map(value -> value.replaceFirst("-\\d+$", "")),
        checksum.checksum(object.algorithm()));
    requireType(object, checksum.value("ChecksumType"), values);
    XmlElement parts = attributes.first("ObjectParts");
    if (object instanceof MultipartSpec) {
      values.require("PartsCount", object.parts().size(), parts.value("PartsCount"));
    }
    if (object.isComposite() && trial.asks(Feature.STORED_CHECKSUMS)) {
      requireParts(
          object, parts.all("Part"), new AnswerValues(trial, " of a part in GetObjectAttributes"));
    }
  }

  private void requireParts(ObjectSpec upload, List<XmlElement> listed, AnswerValues values) {
    for (int i = 0; i < Math.max(listed.size(), upload.parts().size()); i++) {
      if (i == listed.size() || i == upload.parts().size()) {
        trial.note(
            Finding.of(
                OTHER_ANSWER,
                upload.parts().size() + " parts should be listed, and " + listed.size() + " are"));
        return;
      }
      PutSpec part = upload.parts().get(i);
      XmlElement entry = listed.get(i);
      values.require("the number", i + 1, entry.value("PartNumber"));
      values.require("the size", part.size(), entry.value("Size"));
      values.requireChecksum(part.checksum(), entry.checksum(part.algorithm()));
    }
  }

  /** The type is newer than the checksums, and its absence misleads no client. */
  private static void requireType(ObjectSpec object, Optional<String> type, AnswerValues values) {
    if (object.algorithm().isPresent() && type.isPresent()) {
      values.require("the checksum type", object.isComposite() ? "COMPOSITE" : "FULL_OBJECT", type);
    }
  }
}
