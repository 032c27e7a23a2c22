package io.s3integrity.cli.check.listing;

import java.util.Optional;

/** Sees that the pages of a listing follow each other, from the first to the last. */
final class PageSequence {
  private boolean hasMore;
  private Optional<String> nextToken = Optional.empty();

  void add(ListingFields page) throws ListingException {
    Optional<String> token = page.firstText("continuationtoken", "marker", "keymarker");
    if (token.isPresent() && (!hasMore || !nextToken.orElse(token.get()).equals(token.get()))) {
      throw new ListingException("it is incomplete: a page is missing before this one");
    }
    nextToken = page.firstText("nextcontinuationtoken", "nextmarker", "nextkeymarker");
    hasMore =
        page.text("nexttoken").isPresent()
            || page.flag("istruncated").orElse(nextToken.isPresent());
  }

  void requireLast() throws ListingException {
    if (hasMore) {
      throw new ListingException(
          "it is incomplete: its last page says that more follow. Append them, or list again"
              + " without --max-items and --no-paginate");
    }
  }
}
