package io.s3integrity.cli.inspect;

import static java.util.Objects.requireNonNull;

import io.s3integrity.error.ChecksumMismatchException;
import io.s3integrity.error.ContentMd5MismatchException;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.Sha256MismatchException;
import io.s3integrity.error.SignatureMismatchException;
import io.s3integrity.error.SizeMismatchException;
import io.s3integrity.error.TooLargeException;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.netty.VerifiedUpload;
import io.s3integrity.verify.Check;
import io.s3integrity.verify.VerifiedPayload;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The findings of a replay, for programs and for people. */
final class InspectionReport {
  private static final Set<String> NO_DIGEST = Set.of("REQUEST_SIGNATURE", "SIZE", "SIZE_BOUNDS");

  private final Map<String, Object> fields = new LinkedHashMap<>();
  private final List<String> lines = new ArrayList<>();

  InspectionReport(RequestReplay replay) {
    replay.request().ifPresent(this::describe);
    boolean authenticated = replay.signer().isPresent();
    replay.signer().ifPresent(who -> put("signer", who.accessKeyId()));
    replay.verified().ifPresent(upload -> describe(upload, authenticated));
    replay
        .request()
        .filter(request -> request.mode().hasChunkSignatures())
        .ifPresent(
            request -> {
              fields.put("signaturesChecked", request.checksSignatures());
              if (!request.checksSignatures()) {
                print("signatures", "not checked: give --secret-key");
              }
            });
    replay.refusal().ifPresent(this::describe);
    if (replay.refusal().orElse(null) instanceof SignatureMismatchException mismatch
        && (authenticated || mismatch.canonicalRequest().isPresent())) {
      mismatch
          .canonicalRequest()
          .ifPresent(text -> putBlock("canonicalRequest", "canonical request", text));
      putBlock("stringToSign", "string to sign", mismatch.stringToSign());
    }
    put("verdict", replay.verified().isPresent() ? "verified" : "refused");
  }

  Map<String, Object> fields() {
    return fields;
  }

  List<String> lines() {
    return lines;
  }

  private void describe(UploadRequest request) {
    put("operation", request.operation().name());
    put("mode", request.mode().literal().orElse(request.mode().name()));
  }

  private void describe(VerifiedUpload upload, boolean authenticated) {
    VerifiedPayload payload = upload.payload();
    put("size", payload.size());
    fields.put("etag", payload.etag().toString());
    print("ETag", payload.etag());
    Map<String, String> checksums = new LinkedHashMap<>();
    upload
        .request()
        .checksum(payload)
        .ifPresent(value -> checksums.put(value.algorithm().name(), value.toString()));
    checksums.forEach(this::print);
    fields.put("checksums", checksums);

    Map<String, String> checks = new LinkedHashMap<>();
    if (authenticated) {
      checks.put("REQUEST_SIGNATURE", "the request's signature is right");
    }
    payload.checks().forEach(check -> checks.put(check.name(), words(check)));
    if (upload.request().checksSignatures()) {
      checks.put("CHUNK_SIGNATURES", "every chunk signature is right");
      if (upload.request().mode().allowsTrailer()) {
        checks.put("TRAILER_SIGNATURE", "the trailer signature is right");
      }
    }
    checks.values().forEach(words -> print("checked", words));
    fields.put("checks", List.copyOf(checks.keySet()));
    if (payload.size() > 0 && NO_DIGEST.containsAll(checks.keySet())) {
      put("note", "no digest was checked, so a changed byte would pass");
    }
  }

  private static String words(Check check) {
    return switch (check) {
      case SIZE -> "the size is as declared";
      case SIZE_BOUNDS -> "the size is within S3's limit";
      case CONTENT_SHA256 -> "x-amz-content-sha256 matches";
      case CONTENT_MD5 -> "Content-MD5 matches";
      case ETAG -> "the ETag matches";
      case CHECKSUM -> "the checksum header matches";
      case TRAILING_CHECKSUM -> "the trailing checksum matches";
    };
  }

  private void describe(IntegrityException refusal) {
    put("status", refusal.status());
    put("code", refusal.code());
    put("message", refusal.error().message());
    if (refusal instanceof ChecksumMismatchException e) {
      putValues(e.expected().toString(), e.actual().toString());
    } else if (refusal instanceof ContentMd5MismatchException e) {
      putValues(e.expected().toString(), e.actual().toString());
    } else if (refusal instanceof Sha256MismatchException e) {
      putValues(e.expected(), e.actual());
    } else if (refusal instanceof SizeMismatchException e) {
      putValues(e.expected(), e.actual());
    } else if (refusal instanceof TooLargeException e) {
      putValues("at most " + e.maximum(), e.actual());
    } else {
      put(
          "cause",
          requireNonNull(refusal.getMessage())
              .replace(refusal.code() + ": ", "")
              .replace(refusal.error().message() + " ", ""));
    }
  }

  private void putValues(Object expected, Object actual) {
    put("expected", expected);
    put("actual", actual);
  }

  /** The text is not indented, so that it can be compared with a client's own. */
  private void putBlock(String name, String title, String text) {
    fields.put(name, text);
    lines.add("--- " + title);
    lines.addAll(List.of(text.split("\n", -1)));
    lines.add("---");
  }

  private void put(String name, Object value) {
    fields.put(name, value);
    print(name, value);
  }

  private void print(String label, Object value) {
    lines.add("%-11s %s".formatted(label, value));
  }
}
