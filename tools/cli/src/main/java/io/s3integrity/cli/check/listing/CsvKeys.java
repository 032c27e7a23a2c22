package io.s3integrity.cli.check.listing;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Decides whether a CSV's keys are URL-encoded. An Inventory's are, but under a header row they may
 * come from anywhere, or have been through a tool that decodes them. For a Batch Operations report
 * it is not known.
 *
 * <p>If any key has a space, a character beyond ASCII or a {@code %} that starts no escape, all
 * keys are taken literally. Otherwise each is looked for in both forms, and the decoded one comes
 * first if the CSV has a {@code Bucket} column or a {@code %}.
 */
final class CsvKeys {
  private static final Pattern ENCODED = Pattern.compile("(?:[!-$&-~]|%\\p{XDigit}{2})++");

  private final boolean isInventory;
  private boolean seemEncoded;
  private boolean arePlain;

  CsvKeys(CsvListing.Header header) {
    isInventory = header.lines() == 0 && !BatchReport.isDescribedBy(header);
    seemEncoded = header.columns().contains("bucket");
  }

  void learnFrom(String key) {
    arePlain |= !ENCODED.matcher(key.strip()).matches();
    seemEncoded |= key.contains("%");
  }

  /** Returns the likeliest first. Blanks after a separator may or may not be the key's own. */
  List<String> meanings(String key) throws ListingException {
    if (isInventory) {
      return List.of(ListingFields.urlDecoded(key));
    }
    String decoded = arePlain ? key : ListingFields.urlDecoded(key.strip());
    return Stream.of(seemEncoded ? decoded : key, key, key.strip(), decoded).distinct().toList();
  }
}
