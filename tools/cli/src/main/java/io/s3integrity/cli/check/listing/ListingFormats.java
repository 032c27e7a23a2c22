package io.s3integrity.cli.check.listing;

import static io.s3integrity.cli.check.listing.ListingException.unsupported;

import io.s3integrity.cli.values.SavedText;
import io.s3integrity.cli.values.Words;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.commons.io.IOUtils;

/** Tells a listing's format by its first lines, and has it read. */
final class ListingFormats {
  private static final int HEAD = 32 * 1024;

  /** A format that we do not read, and how its first line begins. */
  private record Foreign(String start, String what) {}

  private static final List<Foreign> FOREIGN =
      List.of(
          new Foreign(
              "(CONTENTS|VERSIONS|COMMONPREFIXES|DELETEMARKERS|NEXTTOKEN|None|False|True)(\t|\\s*$)",
              "it is the AWS CLI's text output, whose columns vary"),
          new Foreign("-{20,}\\s*$", "it is the AWS CLI's table output"),
          new Foreign("(- )?(Contents|Versions):", "it is the AWS CLI's YAML output"),
          new Foreign("(\\d{4}-\\d\\d-\\d\\d \\d\\d:\\d\\d|DIR) .*s3://", "it is s3cmd's output"),
          new Foreign(
              "\\d{4}-\\d\\d-\\d\\d \\d\\d:\\d\\d:\\d\\d |PRE ",
              "it is the output of aws s3 ls, which has no ETags"));

  private static final Pattern TEXT_OF_MC_LS = Pattern.compile("\\[\\d{4}-\\d\\d-\\d\\d ");
  private static final Pattern TEXT_OF_MC_STAT_OR_S5CMD =
      Pattern.compile("Name +: |\\d{4}/\\d\\d/\\d\\d \\d\\d:");

  private ListingFormats() {}

  static void read(InputStream in, Path near, Listing listing) throws IOException {
    try {
      var saved = new SavedText(in, Manifest::refuseColumnar);
      var text = new BufferedReader(saved);
      String head = head(text);
      String start = head.stripLeading();
      if (start.isEmpty()) {
        throw new ListingException(
            "it is empty, so the command that made it may have failed. Older AWS CLIs also print"
                + " nothing for a bucket without objects");
      }
      if (TEXT_OF_MC_LS.matcher(start).lookingAt()) {
        throw lacksJsonOption();
      } else if (start.startsWith("<")) {
        IOUtils.skipFully(text, head.length() - start.length());
        new XmlListing(listing).read(text);
      } else if (Pattern.compile("[{\\[]|null\\s*$|null\\s+[{\\[n]").matcher(start).lookingAt()) {
        new JsonListing(text, listing, near).read();
      } else {
        boolean endsWithName = readLines(text, head, listing);
        if (endsWithName && saved.endsOpen()) {
          listing.doubts.noteOpenEnd();
        }
      }
    } catch (IOException e) {
      throw SavedText.explain(e);
    }
  }

  /** Tells whether a line of this format ends with the name. */
  private static boolean readLines(BufferedReader text, String head, Listing listing)
      throws IOException {
    if (Md5sumListing.begins(head)) {
      Md5sumListing.read(text, head.indexOf('\n') < 0 ? '\r' : '\n', listing);
      return true;
    }
    String first = head.stripLeading().lines().findFirst().orElseThrow();
    for (Foreign format : FOREIGN) {
      if (Pattern.compile(format.start()).matcher(first).lookingAt()) {
        throw unsupported(format.what());
      }
    }
    Optional<CsvListing.Header> header =
        CsvListing.findHeader(head).or(() -> BatchReport.headerFor(first));
    if (header.isPresent()) {
      CsvListing.read(text, header.get(), listing);
      return header.get().columns().indexOf("key") == header.get().columns().size() - 1;
    } else if (TEXT_OF_MC_STAT_OR_S5CMD.matcher(first).lookingAt()) {
      throw lacksJsonOption();
    } else if (first.contains("An error occurred") || first.startsWith("ERROR")) {
      throw ListingException.errorDocument(first);
    } else if (first.matches("\"?[a-z0-9.-]+\"?[,;].*")) {
      throw new ListingException(
          "it looks like a CSV with no header row. For S3 Inventory, give its manifest.json; else"
              + " add a first line that names the columns, such as Bucket,Key,Size,ETag");
    } else {
      throw unsupported("it is in no known format, and begins with " + Words.quote(first));
    }
  }

  private static ListingException lacksJsonOption() {
    return new ListingException("it is what mc or s5cmd prints for people to read. Add --json");
  }

  private static String head(BufferedReader text) throws IOException {
    var head = new char[HEAD];
    text.mark(HEAD + 1);
    int length = IOUtils.read(text, head);
    text.reset();
    return new String(head, 0, length);
  }
}
