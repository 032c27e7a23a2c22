package io.s3integrity.cli;

import static java.util.stream.Collectors.joining;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Prints and counts the verdicts of {@code check}. */
final class CheckPrinter {
  private static final int KEY_COLUMN = 13;

  private final Streams streams;
  private final boolean json;
  private final Map<Verdict, Long> counts = new EnumMap<>(Verdict.class);
  private boolean hasErrors;
  private boolean mayBeEncrypted;

  CheckPrinter(Streams streams, boolean json) {
    this.streams = streams;
    this.json = json;
  }

  boolean shows(Verdict verdict) {
    return json || verdict != Verdict.MATCH;
  }

  void print(String key, Verdict verdict, Optional<String> reason) {
    counts.merge(verdict, 1L, Long::sum);
    if (json) {
      Map<String, String> object = new LinkedHashMap<>();
      object.put("key", key);
      object.put("verdict", verdict.toString());
      reason.ifPresent(text -> object.put("reason", text));
      streams.printJson(object);
    } else if (shows(verdict)) {
      String line =
          verdict
              + " ".repeat(KEY_COLUMN - verdict.toString().length())
              + key
              + reason.map(": "::concat).orElse("");
      streams.out().println(Streams.printable(line));
    }
  }

  void printError(String message) {
    hasErrors = true;
    streams.warn(message);
  }

  void noteETagMismatch() {
    mayBeEncrypted = true;
  }

  /** Prints the counts, and returns the exit status. */
  int finish() {
    if (counts.keySet().equals(Set.of(Verdict.MISSING, Verdict.EXTRA))) {
      streams.warn("no key has a file. If the keys begin with a folder that DIR is, give --prefix");
    }
    if (!json) {
      // Encryption would have left few matches, if any.
      if (mayBeEncrypted && count(Verdict.MATCH) < count(Verdict.MISMATCH)) {
        streams.out().println(Wording.ETAG_NOTE);
      }
      streams
          .out()
          .println(
              Stream.of(Verdict.values())
                  .map(each -> count(each) + " " + each)
                  .collect(joining(", ")));
    }
    if (hasErrors) {
      return Main.USAGE_OR_IO;
    }
    if (count(Verdict.MISMATCH) + count(Verdict.MISSING) > 0) {
      return Main.REFUSED;
    }
    return count(Verdict.CANNOT_TELL) > 0 ? Main.CANNOT_TELL : Main.OK;
  }

  private long count(Verdict verdict) {
    return counts.getOrDefault(verdict, 0L);
  }
}
