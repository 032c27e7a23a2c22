package io.s3integrity.testkit;

import io.s3integrity.testkit.RawServer.Response;
import io.s3integrity.testkit.Relay.Call;
import io.s3integrity.testkit.Relay.Fault;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** For each test of what follows an upload, servers that are broken in just that way. */
final class ScenarioFaults {
  /** The words are those that the test has to say, with its outcome before them. */
  record Row(String test, String words, Fault fault) {
    @Override
    public String toString() {
      return test + ": " + words;
    }
  }

  private interface Change {
    Response of(Response right);
  }

  private static final String CRC32 = "x-amz-checksum-crc32";
  private static final String PART = "PUT .*partNumber(?!.*copy-source)";
  private static final String PART_COPY = "PUT .*partNumber.*copy-source";
  private static final String COPY = "PUT [^?]* .*copy-source";
  private static final String PUT = "PUT [^?]* (?!.*copy-source)";
  private static final String COMPLETE = "POST .*uploadId";
  private static final String FORM = "POST [^?]* ";
  private static final String RANGE = "GET .*range";
  private static final String BY_NUMBER = "GET .*partNumber";
  private static final String ATTRIBUTES = "GET .*attributes";

  private final List<Row> rows = new ArrayList<>();

  static List<Row> all() {
    var faults = new ScenarioFaults();
    faults.addMultipart();
    faults.addDescriptions();
    faults.addPartialReads();
    faults.addCopies();
    faults.addConditionalReads();
    faults.addConditionalWrites();
    faults.addDeletesAndCuts();
    faults.addForms();
    return faults.rows;
  }

  private void addMultipart() {
    add(
        "stores a plain multipart upload",
        "REFUSED_VALID: CompleteMultipartUpload got 500",
        call ->
            call.is(COMPLETE) && call.body.contains("<PartNumber>2") ? Response.of(500, "") : null);
    add(
        "stores a multipart upload of one part",
        "the ETag in CompleteMultipartUpload should be",
        changing(COMPLETE, right -> right.replacing("-1(\"|&quot;)", "$1")));
    add(
        "stores a multipart upload of one part",
        "the checksum in CompleteMultipartUpload should be",
        changing(COMPLETE, right -> right.replacing("ChecksumCRC32", "Other")));
    add(
        "answers a repeated Complete",
        "REFUSED_VALID: a repeated CompleteMultipartUpload got 404",
        repeated(call -> Response.error(404, "NoSuchUpload", "")));
    add(
        "answers a repeated Complete",
        "the ETag in a repeated CompleteMultipartUpload should be",
        repeated(call -> call.forward().replacing("ETag", "Other")));
    add(
        "answers a repeated Complete",
        "DAMAGE: a second Complete with other parts should get 404",
        repeated(call -> call.body.contains("0".repeat(32)) ? Response.of(200, "") : null));
    add(
        "answers a repeated Complete",
        "of an object that was completed twice were sent, and 0 came back",
        repeated(call -> refusedAfter("PUT", call, "")));
  }

  private void addDescriptions() {
    add(
        "describes a part in UploadPart",
        "the checksum in UploadPart should be",
        changing(PART, right -> right.with(CRC32, null)));
    add(
        "describes a part in UploadPart",
        "the checksum in UploadPart should be",
        changing(PART + ".*trailer", right -> right.with(CRC32, "AAAAAA==")));
    add(
        "describes a part in UploadPart",
        "the ETag in UploadPart should be",
        changing("PUT .*partNumber=2", right -> right.with("etag", "1")));
    add(
        "describes parts in ListParts",
        "the checksum of a part in ListParts should be",
        changing("GET .*uploadId", right -> right.replacing("ChecksumCRC32", "Other")));
    add(
        "describes parts in ListParts",
        "the ETag of a part in ListParts should be",
        changing("GET .*uploadId", right -> right.replacing("<ETag>", "<ETag>0")));
    add(
        "describes parts in ListParts",
        "the size of a part in ListParts should be",
        changing("GET .*uploadId", right -> right.replacing("<Size>", "<Size>1")));
    add(
        "describes parts in ListParts",
        "2 parts should be listed, and 1 are",
        changing("GET .*uploadId", right -> right.replacing("</Part><Part>.*</Part>", "</Part>")));
    add(
        "describes an object in HeadObject",
        "the checksum in HeadObject should be",
        changing("HEAD", right -> right.with(CRC32, null)));
    add(
        "describes an object in HeadObject",
        "Content-Length in HeadObject should be",
        changing("HEAD", right -> right.with("content-length", "0")));
    add(
        "describes an object in HeadObject",
        "REFUSED_VALID: HeadObject got 404",
        changing("HEAD", right -> Response.of(404, "")));
    add(
        "describes a multipart object in HeadObject",
        "the ETag in HeadObject should be",
        changing(
            "HEAD", right -> right.with("etag", right.headers().get("etag").replace("-2", ""))));
    add(
        "describes a multipart object in HeadObject",
        "the checksum type in HeadObject should be COMPOSITE",
        changing("HEAD", right -> right.with("x-amz-checksum-type", "FULL_OBJECT")));
    add(
        "describes an object in GetObjectAttributes",
        "the ETag in GetObjectAttributes should be",
        changing(ATTRIBUTES, right -> right.replacing("<ETag>(.*)</ETag>", "<ETag>\"$1\"</ETag>")));
    add(
        "describes an object in GetObjectAttributes",
        "ObjectSize in GetObjectAttributes should be 0",
        changing(ATTRIBUTES, right -> right.replacing("<ObjectSize>0</ObjectSize>", "")));
    add(
        "describes an object in GetObjectAttributes",
        "was answered as a GetObject is",
        call -> call.is(ATTRIBUTES) ? call.other("GET", call.path(), "") : null);
    add(
        "describes a multipart object in GetObjectAttributes",
        "the checksum in GetObjectAttributes should be",
        changing(
            ATTRIBUTES, right -> right.replacing("(</ChecksumCRC32><ChecksumType>COMP)", "-2$1")));
    add(
        "describes a multipart object in GetObjectAttributes",
        "PartsCount in GetObjectAttributes should be",
        changing(ATTRIBUTES, right -> right.replacing("PartsCount", "Other")));
    add(
        "describes a multipart object in GetObjectAttributes",
        "the number of a part in GetObjectAttributes should be 1",
        changing(ATTRIBUTES, right -> right.replacing("<PartNumber>1", "<PartNumber>0")));
  }

  private void addPartialReads() {
    add(
        "reads a range of an object",
        "a range came with the whole object's checksum",
        wholeChecksum(RANGE, true));
    add(
        "reads a range of an object",
        "a range came with a checksum of other bytes",
        changing(RANGE, right -> right.with("x-amz-checksum-sha1", "AAAA")));
    add(
        "reads a range of an object",
        "OTHER_ANSWER: a range should get 206, and got 200",
        ignoring(RANGE, "range"));
    add(
        "reads a range of an object",
        "DAMAGE: 2 bytes of a range were sent",
        call ->
            "bytes=-2".equals(call.headers.get("range")) ? call.with("range", "bytes=0-2") : null);
    add(
        "reads a range of an object",
        "Content-Range of a range should be",
        changing(RANGE, right -> right.with("content-range", null)));
    add(
        "reads a range of a multipart object",
        "DAMAGE: 2 bytes of a range were sent, and 1 came back",
        call ->
            "bytes=5242879-5242880".equals(call.headers.get("range"))
                ? call.with("range", "bytes=5242879-5242879")
                : null);
    add(
        "reads a range that covers an object",
        "the checksum of a range that covers the object should be",
        changing(RANGE, right -> right.with(CRC32, null)));
    add(
        "refuses a range past the end",
        "OTHER_ANSWER: a range that starts at the object's end should get 416",
        changing(RANGE, right -> right.status() == 416 ? Response.of(206, "") : right));
    add(
        "reads an object by part number",
        "a part should get 206, and got 200",
        call -> call.is(BY_NUMBER) ? call.other("GET", call.path(), "") : null);
    add(
        "reads a multipart object by part number",
        "a part came with the whole object's checksum",
        wholeChecksum(BY_NUMBER, true));
    add(
        "reads a multipart object by part number",
        "the checksum of a part should be",
        wholeChecksum(BY_NUMBER, false));
    add(
        "reads a multipart object by part number",
        "DAMAGE: 10 bytes of a part were sent",
        call ->
            call.is(BY_NUMBER + "=2")
                ? call.other("GET", call.path() + "?partNumber=1", "")
                : null);
    add(
        "reads a multipart object by part number",
        "x-amz-mp-parts-count of a part should be",
        changing(BY_NUMBER, right -> right.with("x-amz-mp-parts-count", null)));
    add(
        "reads a multipart object by part number",
        "the size in HeadObject of a part should be",
        call -> call.is("HEAD .*partNumber") ? call.other("HEAD", call.path(), "") : null);
    add(
        "refuses a part number past the last",
        "should get 416 InvalidPartNumber, and got 400 InvalidPart",
        changing(
            BY_NUMBER,
            right -> right.status() == 416 ? Response.error(400, "InvalidPart", "") : right));
  }

  private void addCopies() {
    add(
        "copies an object",
        "the checksum of the copy should be",
        call -> call.is(COPY) ? call.with("x-amz-checksum-algorithm", "SHA1") : null);
    add(
        "copies an object",
        "DAMAGE: 1 bytes of the copy were sent, and 0 came back",
        ignoring(COPY, "x-amz-copy-source"));
    add(
        "copies an object",
        "REFUSED_VALID: CopyObject got 200 InternalError",
        changing(COPY, right -> Response.error(200, "InternalError", "")));
    add(
        "copies a multipart object",
        "the ETag in CopyObject should be",
        changing(COPY, right -> right.replacing("((\"|&quot;)</ETag>)", "-2$1")));
    add(
        "copies with a new algorithm",
        "the checksum of the copy should be",
        ignoring(COPY, "x-amz-checksum-algorithm"));
    add(
        "copies an object into a part",
        "the checksum in UploadPartCopy should be",
        changing(PART_COPY, right -> right.replacing("ChecksumCRC32", "Other")));
    add(
        "copies a range into a part",
        "bytes of the copy were sent",
        ignoring(PART_COPY, "x-amz-copy-source-range"));
  }

  private void addConditionalReads() {
    for (String method : List.of("GET", "HEAD")) {
      for (String condition :
          List.of("If-Match", "If-None-Match", "If-Modified-Since", "If-Unmodified-Since")) {
        add(
            "obeys " + condition + " in a read",
            "OTHER_ANSWER: a " + method + " with " + condition,
            ignoring(method, condition.toLowerCase(Locale.ROOT)));
      }
    }
    add(
        "obeys If-Match in a read",
        "REFUSED_VALID: If-Match in a read got 412",
        call -> call.is("GET .*if-match") ? call.with("if-match", "\"other\"") : null);
    add(
        "obeys If-Unmodified-Since in a read",
        "a read whose true If-Match overrides If-Unmodified-Since got 412",
        ignoring("GET", "if-match"));
    for (String condition : List.of("If-Match", "If-None-Match")) {
      add(
          "obeys " + condition + " on the source of a copy",
          "DAMAGE: a copy whose source fails its condition should get 412",
          ignoring(COPY, "x-amz-copy-source-" + condition.toLowerCase(Locale.ROOT)));
    }
  }

  private void addConditionalWrites() {
    Map.of("PutObject", PUT, "CopyObject", COPY, "Complete", COMPLETE)
        .forEach(
            (name, calls) -> {
              add(
                  "obeys If-Match in " + name,
                  "DAMAGE: a write with If-Match of an earlier ETag",
                  ignoring(calls, "if-match"));
              add(
                  "obeys If-None-Match in " + name,
                  "DAMAGE: a write with If-None-Match: * over an object",
                  ignoring(calls, "if-none-match"));
            });
    add(
        "obeys If-Match in PutObject",
        "DAMAGE: a write with If-Match to a key that has no object",
        call -> call.is(PUT + ".*if-match") && !exists(call) ? call.without("if-match") : null);
    add(
        "obeys If-None-Match in PutObject",
        "DAMAGE: a refused write changed the older object",
        writingAnyway());
    String race = "lets one of two writers win If-None-Match";
    add(
        race,
        "DAMAGE: two writers with If-None-Match: * both got 200",
        call ->
            call.is(PUT + ".*if-none-match") && !call.existedAtHead
                ? call.without("if-none-match")
                : null);
    add(race, "of the writer that won were sent", writingAnyway());
    add(
        race,
        "the loser of two writers with If-None-Match: * should get 412 PreconditionFailed, and got 500",
        changing(PUT, right -> right.status() == 412 ? Response.of(500, "") : right));
  }

  private void addDeletesAndCuts() {
    Fault unchecked = call -> call.is("POST .*delete") ? call.withRightDigests() : null;
    for (String digest : List.of("Content-MD5", "checksum")) {
      add(
          "refuses DeleteObjects with a wrong " + digest,
          "DAMAGE: a DeleteObjects with the digest of another list",
          unchecked);
    }
    add(
        "refuses DeleteObjects with a wrong Content-MD5",
        "DAMAGE: a refused DeleteObjects destroyed the older object",
        call -> unchecked.answerOrNull(call) == null ? null : call.forward());
    add(
        "refuses DeleteObjects with a wrong Content-MD5",
        "after DeleteObjects, GetObject got 200",
        call -> call.is("POST .*delete") ? Response.of(200, "") : null);
    for (Mode mode : Mode.values()) {
      add(
          "survives an upload that is cut off in " + mode,
          "DAMAGE: an upload that was cut off changed the older object",
          call -> call.isCut() ? refusedAfter("PUT", call, call.body) : null);
    }
    add(
        "survives an upload that is cut off in UNSIGNED",
        "an upload that was cut off destroyed the older object",
        call -> call.isCut() ? refusedAfter("DELETE", call, "") : null);
    add(
        "survives an upload that is cut off in UNSIGNED",
        "DAMAGE: an upload that was cut off got 200",
        call -> call.isCut() ? Response.of(200, "") : null);
  }

  private void addForms() {
    add(
        "stores the file of a form",
        "bytes of a form's file were sent",
        call -> call.is(FORM) ? storeFile(call, "\r\n") : null);
    add(
        "stores the file of a form",
        "the ETag in the answer to a form should be",
        changing(FORM, right -> right.with("etag", null)));
    add("refuses a form with a wrong checksum", "DAMAGE: a damaged form", accepting("BadDigest"));
    add(
        "refuses a form with too large a file",
        "DAMAGE: a file that is one byte too large",
        accepting("EntityTooLarge"));
    add(
        "refuses a form with too large a file",
        "should get 400 EntityTooLarge, and got 200 EntityTooLarge",
        changing(FORM, right -> right.status() == 400 ? Response.of(200, right.body()) : right));
    add(
        "stores the file of a form",
        "REFUSED_VALID: a form got 403 SignatureDoesNotMatch",
        changing(FORM, right -> Response.error(403, "SignatureDoesNotMatch", "")));
    add(
        "refuses a form with too small a file",
        "DAMAGE: a file that is one byte too small",
        accepting("EntityTooSmall"));
    add(
        "refuses a form with a wrong signature",
        "DAMAGE: a forged form",
        accepting("SignatureDoesNotMatch"));
    add(
        "refuses a form with an expired policy",
        "DAMAGE: a forged form",
        accepting("Policy expired"));
    add(
        "refuses a form with a key outside its policy",
        "DAMAGE: a forged form",
        accepting("Condition failed"));
  }

  private void add(String test, String words, Fault fault) {
    rows.add(new Row(test, words, fault));
  }

  private static Fault changing(String calls, Change change) {
    return call -> call.is(calls) ? change.of(call.forward()) : null;
  }

  private static Fault ignoring(String calls, String header) {
    return call -> call.is(calls) && call.headers.containsKey(header) ? call.without(header) : null;
  }

  private static Fault repeated(Fault fault) {
    return call -> call.is(COMPLETE) && exists(call) ? fault.answerOrNull(call) : null;
  }

  /** Gives a piece the checksum of its object, if that is a full one or else a composite. */
  private static Fault wholeChecksum(String calls, boolean full) {
    return call -> {
      if (!call.is(calls)) {
        return null;
      }
      String whole = call.other("HEAD", call.path(), "").headers().get(CRC32);
      return whole == null || whole.contains("-") == full
          ? null
          : call.forward().with(CRC32, whole);
    };
  }

  private static Fault writingAnyway() {
    return call -> {
      Response right = call.is(PUT + ".*if-none-match") ? call.forward() : null;
      if (right != null && right.status() == 412) {
        call.without("if-none-match");
      }
      return right;
    };
  }

  private static Fault accepting(String error) {
    return call -> {
      Response right = call.is(FORM) ? call.forward() : null;
      return right != null && right.body().contains(error) ? storeFile(call, "") : right;
    };
  }

  private static Response storeFile(Call form, String surplus) throws IOException {
    String key = form.body.replaceFirst("(?s).*?name=\"key\"\r\n\r\n([^\r]*).*", "$1");
    String file = form.body.replaceFirst("(?s).*?octet-stream\r\n\r\n(.*)\r\n--[^\r]*--\r\n", "$1");
    return form.other("PUT", form.target + "/" + key, file + surplus);
  }

  private static Response refusedAfter(String method, Call call, String body) throws IOException {
    call.other(method, call.path(), body);
    return call.forward();
  }

  private static boolean exists(Call call) throws IOException {
    return call.other("HEAD", call.path(), "").status() == 200;
  }
}
