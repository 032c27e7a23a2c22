package io.s3integrity.auth;

import io.s3integrity.internal.Text;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** The names in the {@code SignedHeaders} of a signature. Immutable. */
final class SignedList {
  private static final int MAX_REMEMBERED_LENGTH = 512;

  /** Clients send the same few lists over and over, so each is cut and hashed once. */
  private static final AtomicReferenceArray<@Nullable SignedList> RECENT =
      new AtomicReferenceArray<>(MAX_REMEMBERED_LENGTH);

  private final String text;
  final List<String> asSent;
  final List<String> inLowerCase;
  final Optional<String> repeated;
  private final Set<String> members = new HashSet<>();

  private SignedList(String text) {
    this.text = text;
    asSent = List.of(text.split(";", -1));
    inLowerCase = asSent.stream().map(Text::lowerCase).toList();
    Optional<String> twice = Optional.empty();
    for (String name : inLowerCase) {
      if (!members.add(name)) {
        twice = Optional.of(name);
      }
    }
    repeated = twice;
  }

  static SignedList of(String text) {
    if (text.length() >= MAX_REMEMBERED_LENGTH) {
      return new SignedList(text);
    }
    // The length tells most lists apart, at no cost.
    SignedList list = RECENT.get(text.length());
    if (list == null || !list.text.equals(text)) {
      list = new SignedList(text);
      RECENT.set(text.length(), list);
    }
    return list;
  }

  boolean has(String lowerCaseName) {
    return members.contains(lowerCaseName);
  }
}
