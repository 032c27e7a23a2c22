package io.s3integrity.cli.check.listing;

import com.fasterxml.jackson.jr.ob.JSON;
import io.s3integrity.cli.values.Words;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The rows that an S3 Batch Operations job writes when it computes checksums. */
final class BatchReport {
  private static final String STATUS = "taskstatus";
  private static final String RESULT = "resultmessage";

  /** S3 writes the two columns before the result in another order than its manifest names. */
  private static final List<String> COLUMNS =
      List.of("bucket", "key", "versionid", STATUS, "httpstatuscode", "errorcode", RESULT);

  private static final Pattern ROW =
      Pattern.compile("(?i)([,;\t])[ \"]*(?:succeeded|failed)[ \"]*\\1");

  private BatchReport() {}

  static CsvListing.Header header(char separator) {
    return new CsvListing.Header(0, separator, COLUMNS);
  }

  static Optional<CsvListing.Header> headerFor(String firstRow) {
    Matcher row = ROW.matcher(firstRow);
    return row.find() ? Optional.of(header(row.group(1).charAt(0))) : Optional.empty();
  }

  static boolean isDescribedBy(CsvListing.Header header) {
    return header.columns().contains(STATUS) && header.columns().contains(RESULT);
  }

  /** Adds the fields that a row's result holds. That of a failed task holds none. */
  static void unpackResult(ListingFields row) throws ListingException {
    if (row.text(STATUS).filter("succeeded"::equalsIgnoreCase).isEmpty()) {
      return;
    }
    var result = new ListingFields();
    membersOf(row.text(RESULT).orElse("{}"))
        .forEach((name, value) -> result.put(Words.normal(name), String.valueOf(value)));
    Optional<String> algorithm = result.text("checksumalgorithm").map(Words::normal);
    Optional<String> value = result.firstText("checksumbase64", "checksumhex");
    if (algorithm.isEmpty() || value.isEmpty()) {
      throw ListingException.unsupported("a row of this Batch Operations report has no checksum");
    }
    row.put(DigestFields.CHECKSUM + algorithm.get(), value.get());
    for (String name : List.of("etag", DigestFields.CHECKSUM_TYPE)) {
      result.text(name).ifPresent(text -> row.put(name, text));
    }
    // The ETag is from the upload, and says nothing of the bytes that the job has read.
    if (DigestFields.read(row).checksums().isEmpty()) {
      row.put("etag", "");
    }
  }

  private static Map<String, Object> membersOf(String result) {
    try {
      return result.startsWith("{") ? JSON.std.mapFrom(result) : Map.of();
    } catch (IOException noJson) {
      return Map.of();
    }
  }
}
