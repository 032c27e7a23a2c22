package io.s3integrity.cli.check;

import io.s3integrity.cli.check.listing.ListedObject;
import io.s3integrity.cli.process.FailureText;
import io.s3integrity.cli.values.FileVerdict;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;

/**
 * Finds the file of a key. It gives only a regular file that the folder's walk has seen, or one
 * that links lead to inside the folder.
 */
record FileLocator(LocalFolder folder) {
  sealed interface Place {}

  /** The name is the key's spelling that found the file, and the file is relative to the folder. */
  record Found(String name, String file, long size) implements Place {}

  record NotFound(FileVerdict verdict, String reason) implements Place {}

  private static final NotFound MISSING =
      new NotFound(FileVerdict.MISSING, "there is no such file");

  /** Comes first for every key, so that no key takes another's file by a likeness. */
  void claimExactly(ListedObject object) {
    folder.find(object.name()).ifPresent(folder::claim);
  }

  Place locate(ListedObject object) throws IOException {
    if (folder.find(object.name()).isPresent()) {
      return claim(object.name(), object.name());
    }
    if (object.name().isEmpty()) {
      return new NotFound(FileVerdict.MISSING, "the prefix is this object's whole key");
    }
    if (object.name().endsWith("/")) {
      return new NotFound(FileVerdict.CANNOT_TELL, "it has content, and no file's name ends in /");
    }
    for (String name : object.names()) {
      Optional<String> file =
          insideFolder(name)
              .flatMap(
                  each ->
                      folder.isUnclaimed(each) ? Optional.of(each) : folder.unclaimedTwin(each));
      if (file.isPresent()) {
        return claim(name, file.get());
      }
    }
    Optional<String> file = insideFolder(object.name());
    if (file.isEmpty()) {
      return new NotFound(FileVerdict.CANNOT_TELL, "the key leads out of the folder");
    }
    return withoutEntry(object.name(), file.get());
  }

  private Place claim(String name, String file) throws IOException {
    LocalFolder.Entry entry = folder.find(file).orElseThrow();
    folder.claim(entry);
    return entry.isRegular ? new Found(name, file, entry.size) : followLinks(name, file);
  }

  private Place withoutEntry(String name, String file) throws IOException {
    if (file.indexOf('\0') >= 0) {
      return MISSING;
    }
    Optional<String> above = folder.unwalkedAbove(file);
    above.flatMap(folder::find).ifPresent(folder::claim);
    // This throws for a name that the locale cannot spell, which the walk has then misread.
    Path unused = pathOf(file);
    return above.isPresent() ? followLinks(name, file) : MISSING;
  }

  private Place followLinks(String name, String file) throws IOException {
    Path real;
    try {
      real = pathOf(file).toRealPath();
    } catch (NoSuchFileException e) {
      return MISSING;
    }
    if (!real.startsWith(folder.root)) {
      return new NotFound(FileVerdict.CANNOT_TELL, "a link leads out of the folder");
    }
    BasicFileAttributes attributes = Files.readAttributes(real, BasicFileAttributes.class);
    return attributes.isRegularFile()
        ? new Found(name, folder.root.relativize(real).toString(), attributes.size())
        : new NotFound(FileVerdict.MISMATCH, "it is not a regular file");
  }

  private Path pathOf(String file) throws FileSystemException {
    try {
      return folder.root.resolve(file);
    } catch (InvalidPathException e) {
      throw new FileSystemException(file, null, FailureText.reason(e));
    }
  }

  /** Drops what a file system would of {@code a//b} and {@code a/./b}, as downloads do. */
  private static Optional<String> insideFolder(String name) {
    Deque<String> steps = new ArrayDeque<>();
    for (String step : name.split("/", -1)) {
      if (step.equals("..") && steps.pollLast() == null) {
        return Optional.empty();
      }
      if (!step.isEmpty() && !step.equals(".") && !step.equals("..")) {
        steps.add(step);
      }
    }
    return name.startsWith("/") ? Optional.empty() : Optional.of(String.join("/", steps));
  }
}
