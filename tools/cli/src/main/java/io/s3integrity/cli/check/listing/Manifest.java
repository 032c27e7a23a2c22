package io.s3integrity.cli.check.listing;

import static io.s3integrity.cli.values.Words.quote;

import io.s3integrity.cli.values.SavedFileException;
import io.s3integrity.cli.values.SavedText;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.apache.commons.codec.digest.DigestUtils;

/** Reads the data files that the manifest of an S3 Inventory or a Batch Operations report names. */
record Manifest(ListingFields manifest, Path near, Listing listing) {
  private static final List<String> FOLDERS = List.of("../data", "data", "files", "results", ".");

  static boolean isOne(ListingFields fields) {
    return fields.has("fileformat") || fields.has("fileschema") || isOfReport(fields);
  }

  private static boolean isOfReport(ListingFields fields) {
    return fields.has("reportschema") || fields.text("format").orElse("").startsWith("Report");
  }

  private static String notCsv(String format) {
    return "it is an inventory in " + format + ", and only those in CSV can be read";
  }

  private CsvListing.Header reportHeader() throws ListingException {
    if (!manifest.text("format").orElse("").startsWith("Report_CSV") || !manifest.has("results")) {
      throw ListingException.unsupported("this Batch Operations manifest has no results in CSV");
    }
    return BatchReport.header(',');
  }

  private CsvListing.Header inventoryHeader() throws ListingException {
    String format = manifest.text("fileformat").orElse("CSV");
    if (!format.equalsIgnoreCase("CSV")) {
      throw ListingException.unsupported(notCsv(format));
    }
    List<String> columns = CsvListing.columns(manifest.text("fileschema").orElse(""), ',');
    if (!columns.contains("key") || !manifest.has("files")) {
      throw new ListingException("the manifest needs files, and a fileSchema with Key");
    }
    return new CsvListing.Header(0, ',', columns);
  }

  void read(List<ListingFields> dataFiles) throws IOException {
    CsvListing.Header header = isOfReport(manifest) ? reportHeader() : inventoryHeader();
    for (ListingFields dataFile : dataFiles) {
      Path file = find(dataFile.key("key"));
      try {
        requireIntact(file, dataFile.text("md5checksum"));
        readRows(file, header);
      } catch (SavedFileException e) {
        throw e.at(file.toString());
      }
    }
  }

  private void readRows(Path file, CsvListing.Header header) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      CsvListing.read(
          new BufferedReader(new SavedText(in, Manifest::refuseColumnar)), header, listing);
    } catch (IOException e) {
      throw SavedText.explain(e);
    }
  }

  private Path find(String key) throws ListingException {
    String name = key.replaceFirst("(?s).*[/\\\\:\0]", "");
    return FOLDERS.stream()
        .map(folder -> near.resolve(folder).resolve(name))
        .filter(Files::isRegularFile)
        .findFirst()
        .orElseThrow(
            () ->
                new ListingException(
                    "it is incomplete: the data file "
                        + quote(name)
                        + " is not in ../data, data, files or results, or beside the manifest, which has to be named by its path"));
  }

  private static void requireIntact(Path file, Optional<String> md5) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      if (md5.isPresent() && !DigestUtils.md5Hex(in).equalsIgnoreCase(md5.get())) {
        throw new ListingException("it is cut or changed: its MD5 is not the manifest's");
      }
    }
  }

  /** Knows an Inventory's other two formats by their first bytes. */
  static void refuseColumnar(String start) throws ListingException {
    if (start.startsWith("PAR1") || start.matches("(?s)ORC[^ -~].*")) {
      throw ListingException.unsupported(notCsv(start.startsWith("PAR1") ? "Parquet" : "ORC"));
    }
  }
}
