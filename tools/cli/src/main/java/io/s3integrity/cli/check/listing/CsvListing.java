package io.s3integrity.cli.check.listing;

import io.s3integrity.cli.values.SavedFileException;
import io.s3integrity.cli.values.Words;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Reads rows whose columns a header row or an Inventory's schema names. */
final class CsvListing {
  /** The lines are those up to and with the header row. A file that S3 wrote has none. */
  record Header(int lines, char separator, List<String> columns) {}

  private static final int MAX_TITLE_LINES = 20;
  private static final Map<String, String> OTHER_NAMES =
      Map.of("objectkey", "key", "path", "key", "sizebytes", "size", "bucketname", "bucket");
  private static final Pattern CUT_HASH = Pattern.compile("\\p{XDigit}{1,31}|\\p{XDigit}{32}-");

  private CsvListing() {}

  /** Looks among the first lines, since spreadsheets and PowerShell put others above it. */
  static Optional<Header> findHeader(String head) {
    List<String> lines = head.lines().limit(MAX_TITLE_LINES).toList();
    for (int i = 0; i < lines.size(); i++) {
      for (char separator : ",;\t|".toCharArray()) {
        List<String> columns = columns(lines.get(i), separator);
        if (columns.contains("key")
            && Stream.of("size", "etag", "md5", "bucket").anyMatch(columns::contains)) {
          return Optional.of(new Header(i + 1, separator, columns));
        }
      }
    }
    return Optional.empty();
  }

  static List<String> columns(String line, char separator) {
    return Stream.of(line.split(Pattern.quote(String.valueOf(separator))))
        .map(Words::normal)
        .map(name -> OTHER_NAMES.getOrDefault(name, name))
        .toList();
  }

  static void read(BufferedReader text, Header header, Listing listing) throws IOException {
    for (String column : List.of("key", "size", "etag")) {
      if (header.columns().indexOf(column) != header.columns().lastIndexOf(column)) {
        throw new ListingException("more than one of its columns holds the " + column);
      }
    }
    for (int i = 0; i < header.lines(); i++) {
      text.readLine();
    }
    try (var objects = new DiskSpool<>(ListedObject::readFrom)) {
      var keys = new CsvKeys(header);
      readRows(parser(text, header.separator()), header, keys, objects);
      objects.forEach(object -> listing.add(object.withNames(keys.meanings(object.name()))));
    }
  }

  private static void readRows(
      CSVParser rows, Header header, CsvKeys keys, DiskSpool<ListedObject> objects)
      throws IOException {
    Optional<ListedObject> last = Optional.empty();
    try {
      for (CSVRecord row : rows) {
        if (!row.stream().allMatch(String::isBlank)) {
          last = object(row, header);
          if (last.isPresent()) {
            keys.learnFrom(last.get().name());
            objects.add(last.get());
          }
        }
      }
      if (last.flatMap(object -> object.digests().hash())
          .filter(CUT_HASH.asMatchPredicate())
          .isPresent()) {
        throw new ListingException("it is cut in the last row's ETag");
      }
    } catch (SavedFileException e) {
      throw e.at("line " + (header.lines() + rows.getCurrentLineNumber()));
    } catch (UncheckedIOException e) {
      throw e.getCause() instanceof CSVException
          ? new ListingException("its CSV is cut, or a quote is out of place", e)
              .at("line " + (header.lines() + rows.getCurrentLineNumber()))
          : e.getCause();
    }
  }

  private static CSVParser parser(Reader text, char separator) throws IOException {
    return CSVFormat.DEFAULT.builder().setDelimiter(separator).get().parse(text);
  }

  private static Optional<ListedObject> object(CSVRecord row, Header header)
      throws ListingException {
    int count = header.columns().size();
    if (row.size() < count || !row.stream().skip(count).allMatch(String::isBlank)) {
      throw new ListingException(
          "a row has "
              + row.size()
              + " columns in place of "
              + count
              + ", so it is cut or misquoted");
    }
    var fields = new ListingFields();
    for (int i = 0; i < count; i++) {
      fields.put(header.columns().get(i), row.get(i));
    }
    if (BatchReport.isDescribedBy(header)) {
      BatchReport.unpackResult(fields);
    }
    return fields.toObject(List.of(fields.key("key")));
  }
}
