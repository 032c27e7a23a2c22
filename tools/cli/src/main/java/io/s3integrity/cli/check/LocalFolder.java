package io.s3integrity.cli.check;

import com.dynatrace.hash4j.hashing.HashValue128;
import com.dynatrace.hash4j.hashing.Hashing;
import io.s3integrity.cli.process.FailureText;
import io.s3integrity.cli.process.ProgressBar;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.text.Normalizer;
import java.text.Normalizer.Form;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.io.function.IOBiConsumer;
import org.apache.commons.io.function.IOConsumer;

/**
 * The files below a folder, by their relative names with slashes, and which of them a key has
 * claimed. It keeps hashes of the names, so that memory does not grow with their length. The walk
 * follows no link.
 */
final class LocalFolder {
  /** Anything but a directory. */
  static final class Entry {
    final long size;
    final boolean isRegular;
    private boolean isClaimed;

    private Entry(BasicFileAttributes attributes) {
      size = attributes.size();
      isRegular = attributes.isRegularFile();
    }
  }

  final Path root;
  private final Map<HashValue128, Entry> entries = new HashMap<>();

  /** Links, and directories that cannot be listed: there can be files below them. */
  private final Set<HashValue128> unwalked = new HashSet<>();

  /** The rare names that are in neither of Unicode's two forms, by their composed form. */
  private final Map<String, List<String>> mixedNames = new HashMap<>();

  private long unclaimed;
  private long bytes;

  private LocalFolder(Path root) {
    this.root = root;
  }

  static Path rootAt(String name) throws IOException {
    if (name.isEmpty()) {
      throw new IOException("DIR is empty; write . for the current folder");
    }
    Path root = Path.of(name).toRealPath();
    if (!Files.isDirectory(root)) {
      throw new FileSystemException(name, null, "Not a directory");
    }
    return root;
  }

  /** The errors are told of each directory that cannot be listed. */
  static LocalFolder scan(Path root, ProgressBar bar, Consumer<String> errors) throws IOException {
    bar.showStep("listing the folder");
    var folder = new LocalFolder(root);
    folder.walk(
        folder::add,
        (path, failure) -> {
          folder.unwalked.add(hash(folder.nameOf(path)));
          errors.accept(FailureText.describe(failure));
        });
    return folder;
  }

  long bytes() {
    return bytes;
  }

  Optional<Entry> find(String name) {
    return Optional.ofNullable(entries.get(hash(name)));
  }

  void claim(Entry entry) {
    unclaimed -= entry.isClaimed ? 0 : 1;
    entry.isClaimed = true;
  }

  boolean isUnclaimed(String name) {
    return find(name).filter(entry -> !entry.isClaimed).isPresent();
  }

  /** Returns the one unclaimed name that equals this one in NFC. */
  Optional<String> unclaimedTwin(String name) {
    String composed = Normalizer.normalize(name, Form.NFC);
    List<String> twins =
        Stream.concat(
                Stream.of(composed, Normalizer.normalize(name, Form.NFD)),
                mixedNames.getOrDefault(composed, List.of()).stream())
            .distinct()
            .filter(this::isUnclaimed)
            .toList();
    return twins.size() == 1 ? Optional.of(twins.get(0)) : Optional.empty();
  }

  /** Returns the directory above this name that the walk did not enter, if there is one. */
  Optional<String> unwalkedAbove(String name) {
    for (int end = name.indexOf('/');
        end > 0 && !unwalked.isEmpty();
        end = name.indexOf('/', end + 1)) {
      if (unwalked.contains(hash(name.substring(0, end)))) {
        return Optional.of(name.substring(0, end));
      }
    }
    return Optional.empty();
  }

  void forEachUnclaimed(IOConsumer<String> action) throws IOException {
    if (unclaimed > 0) {
      walk(
          (name, attributes) -> {
            if (isUnclaimed(name)) {
              action.accept(name);
            }
          },
          (path, reportedBefore) -> {});
    }
  }

  private void add(String name, BasicFileAttributes attributes) {
    unclaimed += entries.put(hash(name), new Entry(attributes)) == null ? 1 : 0;
    bytes += attributes.size();
    if (attributes.isSymbolicLink()) {
      unwalked.add(hash(name));
    }
    if (!Normalizer.isNormalized(name, Form.NFC) && !Normalizer.isNormalized(name, Form.NFD)) {
      mixedNames
          .computeIfAbsent(Normalizer.normalize(name, Form.NFC), unused -> new ArrayList<>())
          .add(name);
    }
  }

  private void walk(
      IOBiConsumer<String, BasicFileAttributes> files, IOBiConsumer<Path, IOException> failures)
      throws IOException {
    Files.walkFileTree(
        root,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes)
              throws IOException {
            files.accept(nameOf(file), attributes);
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFileFailed(Path file, IOException e) throws IOException {
            if (file.equals(root)) {
              throw e;
            }
            failures.accept(file, e);
            return FileVisitResult.CONTINUE;
          }
        });
  }

  private String nameOf(Path file) {
    return file.subpath(root.getNameCount(), file.getNameCount())
        .toString()
        .replace(File.separatorChar, '/');
  }

  private static HashValue128 hash(String name) {
    return Hashing.xxh3_128().hashCharsTo128Bits(name);
  }
}
