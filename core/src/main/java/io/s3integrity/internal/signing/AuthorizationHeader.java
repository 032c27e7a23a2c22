package io.s3integrity.internal.signing;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The value of a SigV4 or SigV4a {@code Authorization} header, cut at its commas and blanks. */
public final class AuthorizationHeader {
  private static final int MAX_LENGTH = 8192;

  /** The algorithm, and then each {@code Name=value}. */
  private final List<String> words = new ArrayList<>(4);

  /** A value that is too long has no components. */
  public AuthorizationHeader(String value) {
    if (value.length() > MAX_LENGTH) {
      return;
    }
    int start = 0;
    for (int at = 0; at <= value.length(); at++) {
      if (at == value.length() || value.charAt(at) == ',' || value.charAt(at) <= ' ') {
        if (at > start) {
          words.add(value.substring(start, at));
        }
        start = at + 1;
      }
    }
  }

  public Optional<String> credential() {
    return component("Credential=");
  }

  public Optional<String> signedHeaders() {
    return component("SignedHeaders=");
  }

  public Optional<String> signature() {
    return component("Signature=");
  }

  /** Tells whether there is more than an algorithm and three components. */
  public boolean hasSurplus() {
    return words.size() > 4;
  }

  private Optional<String> component(String start) {
    for (String word : words) {
      if (word.startsWith(start) && word.length() > start.length()) {
        return Optional.of(word.substring(start.length()));
      }
    }
    return Optional.empty();
  }
}
