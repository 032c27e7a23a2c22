package io.s3integrity.internal.signing;

import io.s3integrity.internal.Text;
import io.s3integrity.internal.header.HeaderNames;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** The names in the {@code SignedHeaders} of a signature. Immutable. */
public final class SignedList {
  private static final int MAX_REMEMBERED_LENGTH = 512;

  /** Clients send the same few lists over and over, so each is cut and hashed once. */
  private static final AtomicReferenceArray<@Nullable SignedList> RECENT =
      new AtomicReferenceArray<>(MAX_REMEMBERED_LENGTH);

  private final String text;
  public final List<String> asSent;
  public final List<String> inLowerCase;
  public final Optional<String> repeated;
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

  public static SignedList of(String text) {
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

  /** Tells whether this is one of S3's own headers that the list must have, and lacks. */
  public boolean lacksS3Header(String lowerCaseName) {
    // The payload hash has a line of its own in the canonical request.
    return lowerCaseName.startsWith("x-amz-")
        && !lowerCaseName.equals(HeaderNames.CONTENT_SHA256)
        && !has(lowerCaseName);
  }

  public boolean has(String lowerCaseName) {
    return members.contains(lowerCaseName);
  }
}
