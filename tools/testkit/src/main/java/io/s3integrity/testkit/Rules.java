package io.s3integrity.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** What a server has to do with each kind of upload. A broken rule is an AssertionError. */
record Rules(Bucket bucket, Set<Capability> unsupported) {
  private static final String OLD_CONTENT = "the object from before";

  void storesWhole(Upload upload) {
    String key = bucket.newKey();
    requireETag(upload.etag(), put(upload, key));
    requireObject(key, upload.payload(), upload.etag(), upload.algorithm(), upload.checksum());
  }

  void refuses(DamagedUpload upload) {
    storesNothing(key -> requireRefusal(upload, key));
  }

  void refusesForgery(ForgedUpload upload) {
    storesNothing(
        key ->
            requireError(
                bucket.send(upload.toRequest(bucket.endpoint, key)),
                upload.status(),
                upload.code(),
                "a forged upload"));
  }

  private void storesNothing(Consumer<String> refusedUploadTo) {
    String key = bucket.newKey();
    refusedUploadTo.accept(key);
    requireAbsent(key);
    bucket.call("PUT", key, Map.of(), OLD_CONTENT).requireSuccess("a plain PutObject");
    refusedUploadTo.accept(key);
    require(
        Arrays.equals(get(key).http().body(), OLD_CONTENT.getBytes(UTF_8)),
        "a refused upload changed the old object");
  }

  void completes(UploadInParts upload) {
    String key = bucket.newKey();
    Answer created =
        bucket
            .call("POST", key + "?uploads", upload.createHeaders(), "")
            .requireSuccess("CreateMultipartUpload");
    String id =
        created
            .element("UploadId")
            .orElseThrow(() -> new AssertionError("CreateMultipartUpload gave no UploadId"));
    String target = key + "?uploadId=" + Signer.escape(id);
    bucket.abortOnClose(target);

    List<String> etags = new ArrayList<>();
    for (Upload part : upload.parts()) {
      Answer stored = put(part, target + "&partNumber=" + (etags.size() + 1));
      requireETag(part.etag(), stored);
      etags.add(stored.etag().orElseThrow(() -> new AssertionError("UploadPart gave no ETag")));
    }
    Upload last = upload.parts().get(etags.size() - 1);
    if (Damage.CHANGED_BYTE.fits(last)
        && !unsupported.contains(Damage.CHANGED_BYTE)
        && Collections.disjoint(unsupported, Damage.CHANGED_BYTE.reliesOn(last.mode()))) {
      requireRefusal(
          new DamagedUpload(last, Damage.CHANGED_BYTE), target + "&partNumber=" + etags.size());
    }
    refusesWrongLists(upload, target, etags);
    requireAbsent(key);

    Answer done =
        bucket
            .call("POST", target, Map.of(), upload.completeXml(etags))
            .requireSuccess("CompleteMultipartUpload");
    require(done.element("Code").isEmpty(), "CompleteMultipartUpload got " + done);
    requireObject(key, upload.payload(), upload.etag(), upload.algorithm(), upload.checksum());
  }

  private void refusesWrongLists(UploadInParts upload, String target, List<String> etags) {
    String wrongETags = upload.completeXml(Collections.nCopies(etags.size(), "0".repeat(32)));
    requireError(
        bucket.call("POST", target, Map.of(), wrongETags),
        400,
        "InvalidPart",
        "a list with wrong ETags");
    if (upload.algorithm().isPresent() && !unsupported.contains(Damage.WRONG_CHECKSUM)) {
      Algorithm algorithm = upload.algorithm().get();
      Map<String, String> headers = new HashMap<>(upload.createHeaders());
      headers.remove("x-amz-checksum-algorithm");
      headers.put(
          algorithm.headerName(),
          upload.checksum().orElseThrow().replaceFirst("^[^-]*", algorithm.checksum(new byte[0])));
      requireError(
          bucket.call("POST", target, headers, upload.completeXml(etags)),
          400,
          "BadDigest",
          "a wrong object checksum");
    }
  }

  private Answer put(Upload upload, String target) {
    return bucket.send(upload.toRequest(bucket.endpoint, target)).requireSuccess("a valid upload");
  }

  private Answer get(String key) {
    return bucket
        .call("GET", key, Map.of("x-amz-checksum-mode", "ENABLED"), "")
        .requireSuccess("GetObject");
  }

  private void requireObject(
      String key,
      byte[] content,
      String etag,
      Optional<Algorithm> algorithm,
      Optional<String> checksum) {
    Answer object = get(key);
    int difference = Arrays.mismatch(content, object.http().body());
    require(
        difference < 0,
        "%d bytes were sent, and %d came back that differ at %d"
            .formatted(content.length, object.http().body().length, difference));
    requireETag(etag, object);
    Optional<String> stored = algorithm.flatMap(each -> object.header(each.headerName()));
    require(
        unsupported.contains(Feature.STORED_CHECKSUMS) || stored.equals(checksum),
        "the checksum should be "
            + checksum.orElse("absent")
            + ", and is "
            + stored.orElse("absent"));
  }

  private void requireETag(String etag, Answer answer) {
    require(
        unsupported.contains(Feature.MD5_ETAGS) || answer.etag().equals(Optional.of(etag)),
        "the ETag should be " + etag + ", and is " + answer.etag().orElse("absent"));
  }

  private void requireAbsent(String key) {
    Answer answer = bucket.call("GET", key, Map.of(), "");
    require(
        answer.status() == 404, "a refused upload must store nothing, but GetObject got " + answer);
  }

  private void requireRefusal(DamagedUpload upload, String target) {
    requireError(
        bucket.send(upload.toRequest(bucket.endpoint, target)),
        upload.status(),
        upload.code(),
        "a damaged upload");
  }

  private void requireError(Answer answer, int status, String code, String what) {
    // S3 can send the error of a CompleteMultipartUpload inside a 200.
    boolean late =
        answer.status() == 200
            && answer.http().request().method().equals("POST")
            && answer.element("Code").isPresent();
    boolean right =
        unsupported.contains(Feature.S3_ERROR_CODES)
            ? late || answer.status() / 100 == 4
            : (late || answer.status() == status)
                && answer.element("Code").equals(Optional.of(code));
    require(right, what + " should get " + status + " " + code + ", and got " + answer);
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new AssertionError(otherwise);
    }
  }
}
