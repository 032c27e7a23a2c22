package io.s3integrity.testing;

import static io.s3integrity.testing.Form.BOUNDARY;
import static io.s3integrity.testing.Form.signed;

import io.s3integrity.testing.Form.Post;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** A faulty form, and the answer of a server that demands SigV4 at {@link SigV4#CLOCK}. */
public record FormFault(String name, Post post, String outcome) {
  private static final String GOOD = signed().body();
  private static final String CLOSING = "--" + BOUNDARY + "--";

  public static List<FormFault> all() {
    List<FormFault> all = new ArrayList<>();
    Map.of(
            "412 PreconditionFailed", ofType(),
            "400 MalformedPOSTRequest", ofFraming(),
            "400 MaxPostPreDataLengthExceeded", ofLength(),
            "400 InvalidArgument", ofFields(),
            "400 InvalidPolicyDocument", ofPolicyShape(),
            "403 AccessDenied", ofConditions())
        .forEach((outcome, rows) -> rows.forEach(row -> all.add(row.answered(outcome))));
    all.addAll(
        List.of(
            row("SigV2", Form.signedWithSigV2()).answered("400 InvalidRequest"),
            row("an unknown key", signed().with("x-amz-credential", "x/" + SigV4.SCOPE))
                .answered("403 InvalidAccessKeyId"),
            row("a wrong signature", signed().with("x-amz-signature", "0".repeat(64)))
                .answered("403 SignatureDoesNotMatch"),
            row("a wrong signature on no policy", signed().with("policy", "!"))
                .answered("403 SignatureDoesNotMatch"),
            row("a byte too many", signed("['content-length-range',0,4]"))
                .answered("400 EntityTooLarge"),
            row("a byte too few", signed("['content-length-range','6','9']"))
                .answered("400 EntityTooSmall"),
            row("no bytes", signed("['content-length-range',1,9]").withFile(""))
                .answered("400 EntityTooSmall"),
            row("two ranges", signed("['content-length-range',0,4],['content-length-range',0,9]"))
                .answered("400 EntityTooLarge"),
            row(
                    "a range above the server's",
                    signed("['content-length-range',6000000000,7000000000]"))
                .answered("400 EntityTooLarge"),
            row("a wrong checksum", allowing("x-amz-checksum-crc32", "AAAAAA=="))
                .answered("400 BadDigest"),
            row("a wrong MD5", allowing("Content-MD5", "A".repeat(22) + "=="))
                .answered("400 BadDigest"),
            row("a broken checksum", allowing("x-amz-checksum-crc32", "A"))
                .answered("400 InvalidRequest"),
            row("a long key", signed().with("key", "up/" + "k".repeat(1022)))
                .answered("400 KeyTooLongError"),
            row("broken tags", allowing("tagging", "a=b")).answered("400 MalformedXML"),
            row("an append", allowing("x-amz-write-offset-bytes", "0"))
                .answered("501 NotImplemented")));
    all.sort(Comparator.comparing(FormFault::toString));
    return all;
  }

  private static List<Row> ofType() {
    return List.of(
        new Row("URL encoding", Post.of("key=k").as("application/x-www-form-urlencoded")),
        new Row("another multipart", Post.of(GOOD).as("multipart/mixed; boundary=" + BOUNDARY)));
  }

  private static List<Row> ofFraming() {
    return List.of(
        new Row("no boundary", Post.of(GOOD).as("multipart/form-data")),
        new Row("an empty boundary", Post.of(GOOD).as("multipart/form-data; boundary=")),
        new Row("another boundary", Post.of(GOOD).as("multipart/form-data; boundary=other")),
        row("no body", ""),
        row("bare line feeds", GOOD.replace("\r\n", "\n")),
        row("a cut in the fields", GOOD.substring(0, 100)),
        row("a cut in the file", signed().beforeFile() + "hel"),
        row("a cut in the last boundary", GOOD.substring(0, GOOD.length() - 3)),
        row("a part without a name", GOOD.replace("name=\"key\"", "")),
        row("a part with two names", GOOD.replace("name=\"key\"", "name=a; name=key")),
        row("an open quote", GOOD.replace("name=\"key\"", "name=\"key")),
        row(
            "a file in base64",
            GOOD.replace("a.txt\"", "a\"\r\nContent-Transfer-Encoding: base64")),
        row(
            "a broken part after the file",
            signed().withFile("a\r\n--" + BOUNDARY + "\r\nb\r\n\r\n")),
        row("the boundary in the file", signed().withFile("a\r\n--" + BOUNDARY + "b")),
        row("the last boundary in the file", signed().withFile("a\r\n" + CLOSING + "\r\nb")),
        row("a cut after the last boundary and another", GOOD + "--" + BOUNDARY),
        row("the last boundary at the file's end", signed().withFile("a\r\n" + CLOSING)));
  }

  private static List<Row> ofLength() {
    int room = 20480 - signed().plus("x-ignore-a", "").beforeFile().length();
    return List.of(
        row("a byte too many before the file", signed().plus("x-ignore-a", "a".repeat(room + 1))),
        row("a long preamble", "a".repeat(20480) + "\r\n" + GOOD),
        row(
            "a file's name that multiplies",
            signed().plus("x-ignore-a", "${filename}".repeat(500)).withFilename("n".repeat(500))));
  }

  private static List<Row> ofFields() {
    List<Row> rows = new ArrayList<>();
    signed()
        .fields()
        .forEach(each -> rows.add(row("no " + each.getKey(), signed().without(each.getKey()))));
    rows.addAll(
        List.of(
            row("no file", GOOD.replace("name=\"file\"", "name=\"other\"")),
            row("an empty key", signed().with("key", "")),
            row("a key of no file name", signed().with("key", "${filename}").withFilename("")),
            row("a key that is not UTF-8", signed().with("key", "up/\u00ff")),
            row(
                "the key after the file",
                signed().without("key").withFile("a\r\n" + Form.part("name=key", "up/k").strip())),
            row("a repeated field", signed().plus("KEY", "other/k")),
            row("another algorithm", signed().with("x-amz-algorithm", "AWS4-ECDSA-P256-SHA256")),
            row("a broken date", signed().with("x-amz-date", "2013-05-24")),
            row("another day", signed().with("x-amz-date", "20130523T000000Z")),
            row("a broken credential", signed().with("x-amz-credential", SigV4.ACCESS_KEY)),
            row("both signatures", signed().plus("AWSAccessKeyId", SigV4.ACCESS_KEY)),
            row("metadata of two lines", allowing("x-amz-meta-a", "b\r\nc: d")),
            new Row("credentials in a header", signed().post().plus("Authorization: AWS a:b")),
            new Row("credentials in the query", signed().post().to("/bucket?X-Amz-Signature=0")),
            new Row(
                "a digest of the whole form",
                signed().post().plus("x-amz-checksum-crc32: AAAAAA=="))));
    return rows;
  }

  private static List<Row> ofPolicyShape() {
    String expiration = "'expiration':'2013-05-24T01:00:00Z'";
    String conditions = "'conditions':[" + Form.USUAL_CONDITIONS + "]";
    List<Row> rows = new ArrayList<>(List.of(row("no base64", Form.withPolicyField("e30*"))));
    for (String json :
        List.of(
            "policy",
            "[]",
            "{" + expiration + "}",
            "{" + conditions + "}",
            "{" + expiration + "," + conditions + ",'more':1}",
            "{" + expiration + "," + expiration + "," + conditions + "}",
            "{" + expiration + "," + conditions + "}{}",
            "{" + expiration + ",'conditions':{}}",
            "{'expiration':'2013-05-24 01:00:00'," + conditions + "}",
            "[".repeat(10_000))) {
      rows.add(row(json.substring(0, Math.min(json.length(), 90)), Form.withPolicy(json)));
    }
    for (String condition :
        List.of(
            "{}",
            "{'a':'b','c':'d'}",
            "{'a':1}",
            "['eq','$key']",
            "['like','$key','up/k']",
            "['content-length-range',0]",
            "['content-length-range',-1,9]",
            "['content-length-range',0,9.5]",
            "['content-length-range',9,0]")) {
      rows.add(row(condition, signed(condition)));
    }
    return rows;
  }

  private static List<Row> ofConditions() {
    String usual = "','conditions':[" + Form.USUAL_CONDITIONS + "]}";
    return List.of(
        row("no credentials", Form.anonymous()),
        row("expired", Form.withPolicy("{'expiration':'2013-05-23T23:59:59.999Z" + usual)),
        row("a key outside the prefix", signed().with("key", "other/x")),
        row("a value in another case", signed().with("key", "UP/k")),
        row("a blank before the prefix", signed().with("key", " up/k")),
        row(
            "a file's name outside the prefix",
            signed().with("key", "${filename}").withFilename("up/k")),
        row("the second of two conditions", signed("{'key':'up/j'}")),
        new Row("another bucket", signed().plus("bucket", "bucket").post().to("/other")),
        row(
            "no condition on the bucket",
            Form.withPolicy(
                "{'expiration':'2013-05-24T01:00:00Z" + usual.replace("{'bucket':'bucket'},", ""))),
        row("a field without a condition", signed().plus("acl", "public-read")),
        row("a token without a condition", signed().plus("x-amz-security-token", "t")),
        row("a condition without its field", signed("['starts-with','$acl','']")),
        row("a field without its dollar", signed("['eq','key','up/k']")),
        row("a bound that is a word", signed("['content-length-range','test',9]")),
        row(
            "a second content type",
            signed("['starts-with','$Content-Type','image/']")
                .plus("Content-Type", "image/png, text/html")));
  }

  private static Form allowing(String field, String value) {
    return signed("['starts-with','$" + field + "','']").plus(field, value);
  }

  private record Row(String name, Post post) {
    FormFault answered(String outcome) {
      return new FormFault(name, post, outcome);
    }
  }

  private static Row row(String name, Form form) {
    return new Row(name, form.post());
  }

  private static Row row(String name, String body) {
    return new Row(name, Post.of(body));
  }

  @Override
  public String toString() {
    return outcome + " for " + name;
  }
}
