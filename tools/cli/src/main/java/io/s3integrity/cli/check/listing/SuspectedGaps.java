package io.s3integrity.cli.check.listing;

import static io.s3integrity.cli.values.Words.quote;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;

/** Signs of a gap in a listing that prove nothing until an extra file bears them out. */
final class SuspectedGaps {
  private final Set<String> folders = new HashSet<>();
  private boolean hasNestedName;
  private Optional<String> lastName = Optional.empty();
  private boolean endsInName;

  void noteName(String name) {
    lastName = Optional.of(name);
    if (!hasNestedName && name.contains("/")) {
      hasNestedName = true;
      folders.clear();
    }
  }

  void noteFolder(String name) {
    if (!hasNestedName) {
      folders.add(name.endsWith("/") ? name : name + "/");
    }
  }

  /** The listing's last line ends with a name, and has no line break. */
  void noteOpenEnd() {
    endsInName = true;
  }

  Optional<String> raisedBy(String extraFile) {
    if (endsInName && lastName.filter(extraFile::startsWith).isPresent()) {
      return Optional.of(
          "the listing may be cut in its last line, whose name is the start of "
              + quote(extraFile)
              + ". If it is whole, end it with a line break");
    }
    String folder = extraFile.substring(0, extraFile.indexOf('/') + 1);
    return folders.contains(folder)
        ? Optional.of(
            "the listing names the folder "
                + quote(folder)
                + ", but no file in any folder. To list those, rclone needs -R, mc -r, and s5cmd a *")
        : Optional.empty();
  }
}
