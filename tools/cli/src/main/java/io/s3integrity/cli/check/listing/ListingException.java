package io.s3integrity.cli.check.listing;

import io.s3integrity.cli.values.SavedFileException;
import io.s3integrity.cli.values.Words;
import org.jspecify.annotations.Nullable;

/** A listing is cut, incomplete or unreadable. */
final class ListingException extends SavedFileException {
  private static final long serialVersionUID = 1L;

  static final String AWS_COMMAND = "aws s3api list-objects-v2 --bucket BUCKET --output json";

  ListingException(String message) {
    super(message, null);
  }

  ListingException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }

  static ListingException unsupported(String what) {
    return new ListingException(what + ". Make a listing with: " + AWS_COMMAND);
  }

  static ListingException errorDocument(String error) {
    return new ListingException(
        "it is the error of a failed request, and no listing: " + Words.quote(error));
  }
}
