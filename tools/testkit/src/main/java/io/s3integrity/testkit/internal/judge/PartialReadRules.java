package io.s3integrity.testkit.internal.judge;

import static io.s3integrity.testkit.Outcome.OTHER_ANSWER;

import io.s3integrity.testkit.Algorithm;
import io.s3integrity.testkit.Feature;
import io.s3integrity.testkit.internal.judge.Trial.Over;
import io.s3integrity.testkit.internal.wire.MultipartSpec;
import io.s3integrity.testkit.internal.wire.ObjectSpec;
import io.s3integrity.testkit.internal.wire.PutSpec;
import io.s3integrity.testkit.internal.wire.Request;
import io.s3integrity.testkit.internal.wire.ServerResponse;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** What a server has to answer to a read of a range, or of a part by its number. */
record PartialReadRules(Trial trial, ObjectSpec object) {
  /** A piece of the object, from its first byte to its last, and how a request names it. */
  private record Range(String header, int first, int last) {
    Range(int first, int last) {
      this("bytes=" + first + "-" + last, first, last);
    }
  }

  void readsRanges() throws Over {
    trial.key.store(object);
    int last = object.size() - 1;
    int middle = object.parts().size() > 1 ? object.parts().get(0).size() : object.size() / 2;
    for (Range range :
        List.of(
            new Range(middle - 1, middle),
            new Range(0, 0),
            new Range("bytes=" + (last - 1) + "-", last - 1, last),
            new Range("bytes=-2", last - 1, last),
            new Range("bytes=" + last + "-" + (last + 100), last, last))) {
      requireNoOtherChecksum(read(range), "a range");
    }
  }

  void readsAllAsRange() throws Over {
    trial.key.store(object);
    int size = object.size();
    for (String header : List.of("bytes=0-" + (size + 90), "bytes=-" + (size + 5))) {
      ServerResponse answer = read(new Range(header, 0, size - 1));
      new AnswerValues(trial, " of a range that covers the object").requireChecksum(object, answer);
    }
  }

  void refusesRangePastEnd() throws Over {
    trial.key.store(object);
    trial.tryOut(rangeRequest("bytes=0-0"), "a range");
    trial.requireError(
        rangeRequest("bytes=" + object.size() + "-"),
        new Refusal(416, "InvalidRange"),
        "a range that starts at the object's end");
  }

  void readsParts() throws Over {
    trial.key.store(object);
    var values = new AnswerValues(trial, " of a part");
    int number = 0;
    int first = 0;
    for (PutSpec part : object.parts()) {
      ServerResponse answer = trial.tryOut(partRequest("GET", ++number), "a read by part number");
      requirePiece(answer, new Range(first, first + part.size() - 1), "a part");
      first += part.size();
      if (object instanceof MultipartSpec) {
        values.require(
            "x-amz-mp-parts-count", object.parts().size(), answer.header("x-amz-mp-parts-count"));
      }
      // An only part has the object's checksum, unless that is a composite.
      if (object.isComposite() || object.parts().size() == 1) {
        values.requireChecksum(part, answer);
      } else {
        requireNoOtherChecksum(answer, "a part");
      }
      if (trial.asks(Feature.HEAD_OBJECT)) {
        ServerResponse head =
            trial.requireSuccess(partRequest("HEAD", number), "HeadObject of a part");
        values.require("the size in HeadObject", part.size(), head.header("content-length"));
      }
    }
  }

  void refusesPartPastEnd() throws Over {
    trial.key.store(object);
    trial.tryOut(partRequest("GET", 1), "a read by part number");
    trial.requireError(
        partRequest("GET", object.parts().size() + 1),
        new Refusal(416, "InvalidPartNumber"),
        "a part number past the last");
  }

  private ServerResponse read(Range range) throws Over {
    ServerResponse answer = trial.tryOut(rangeRequest(range.header()), "a range");
    requirePiece(answer, range, "a range");
    return answer;
  }

  private void requirePiece(ServerResponse answer, Range range, String what) throws Over {
    byte[] whole = object.payload();
    if (answer.status != 206) {
      Finding status = Finding.of(OTHER_ANSWER, what + " should get 206, and got", answer);
      // A client can tell this from the piece that it wanted.
      if (Arrays.equals(answer.body, whole)) {
        throw trial.end(status);
      }
      trial.note(status);
    }
    var values = new AnswerValues(trial, " of " + what);
    values.requireBytes(Arrays.copyOfRange(whole, range.first(), range.last() + 1), answer);
    values.require(
        "Content-Range",
        "bytes " + range.first() + "-" + range.last() + "/" + whole.length,
        answer.header("content-range"));
    values.requireETag(object.etag(), answer.etag());
  }

  /** S3 mostly sends none with a piece. One of the bytes that came would do no harm. */
  private void requireNoOtherChecksum(ServerResponse answer, String what) {
    for (Algorithm algorithm : Algorithm.values()) {
      Optional<String> sent = answer.header(algorithm.headerName());
      if (sent.isPresent() && !sent.get().equals(algorithm.checksum(answer.body))) {
        boolean isOfWhole =
            sent.equals(object.checksum())
                || sent.get().equals(algorithm.checksum(object.payload()));
        String whose = isOfWhole ? "the whole object's checksum" : "a checksum of other bytes";
        trial.note(Finding.of(OTHER_ANSWER, what + " came with " + whose));
      }
    }
  }

  private Request rangeRequest(String range) {
    return trial.key.request("GET", ExtraHeaders.plus(TrialKey.WITH_CHECKSUM, "range", range));
  }

  private Request partRequest(String method, int number) {
    return trial.key.request(method, "partNumber=" + number, TrialKey.WITH_CHECKSUM);
  }
}
