package io.s3integrity.cli.listing;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A listing is cut, incomplete or unreadable. */
public final class ListingException extends IOException {
  private static final long serialVersionUID = 1L;

  static final String AWS_COMMAND = "aws s3api list-objects-v2 --bucket BUCKET --output json";

  ListingException(String message) {
    super(message);
  }

  ListingException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }

  static ListingException unsupported(String what) {
    return new ListingException(what + ". Make a listing with: " + AWS_COMMAND);
  }

  static ListingException errorDocument(String error) {
    return new ListingException(
        "it is the error of a failed request, and no listing: " + quote(error));
  }

  /** Says where in the listing this is. */
  ListingException at(String place) {
    return new ListingException(place + ": " + getMessage(), this);
  }

  static String quote(String text) {
    return "'" + (text.length() > 120 ? text.substring(0, 120) + "..." : text) + "'";
  }
}
