package io.s3integrity.cli.check.listing;

import io.s3integrity.cli.values.Words;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.apache.commons.io.function.IOConsumer;

/** The objects below a prefix, from a listing that was read to its end and found complete. */
public final class Listing implements Closeable {
  final SuspectedGaps doubts = new SuspectedGaps();
  private final DiskSpool<ListedObject> objects = new DiskSpool<>(ListedObject::readFrom);
  private final String prefix;
  private long skipped;
  private boolean hasKeyInFolder;
  private boolean hasKeyBesideFolder;

  private Listing(String prefix) {
    this.prefix = prefix;
  }

  /**
   * Reads a listing of any known format.
   *
   * @param near the folder from which a manifest's data files are looked for
   * @throws ListingException if it is cut, incomplete or unreadable
   */
  public static Listing read(InputStream in, Path near, String prefix) throws IOException {
    return filled(prefix, listing -> ListingFormats.read(in, near, listing));
  }

  /** Takes the objects from a source, which gives each to the action that it is handed. */
  public static Listing of(IOConsumer<IOConsumer<ListedObject>> source, String prefix)
      throws IOException {
    return filled(prefix, listing -> source.accept(listing::add));
  }

  private static Listing filled(String prefix, IOConsumer<Listing> filling) throws IOException {
    var listing = new Listing(prefix);
    try {
      filling.accept(listing);
      return listing;
    } catch (IOException | RuntimeException e) {
      listing.close();
      throw e;
    }
  }

  /** Returns what suggests that the prefix or the listing is not the one that was meant. */
  public Optional<String> warning() {
    if (objects.count() == 0) {
      return Optional.of(
          "no object was compared: "
              + (skipped > 0 ? "no key begins with the prefix" : "the listing has none"));
    }
    return hasKeyInFolder && hasKeyBesideFolder
        ? Optional.of(
            "the prefix is a folder and the start of other names. For the folder, end it with /")
        : Optional.empty();
  }

  /** Says why the listing is incomplete, if this file without a key shows that it is. */
  public Optional<String> gapShownBy(String extraFile) {
    return doubts.raisedBy(extraFile);
  }

  /** Gives each object, with the prefix taken off its names. */
  public void forEach(IOConsumer<ListedObject> action) throws IOException {
    objects.forEach(action);
  }

  @Override
  public void close() throws IOException {
    objects.close();
  }

  void add(ListedObject object) throws IOException {
    if (object.name().endsWith("/") && object.size().orElse(0) == 0) {
      return;
    }
    List<String> names =
        object.names().stream()
            .filter(key -> key.startsWith(prefix))
            .map(this::belowPrefix)
            .toList();
    if (names.isEmpty()) {
      skipped++;
    } else {
      objects.add(object.withNames(names));
      doubts.noteName(names.get(0));
      hasKeyInFolder |= slashFollowsPrefix(object.name());
      hasKeyBesideFolder |= !slashFollowsPrefix(object.name());
    }
  }

  /** Takes a row that stands for a folder, whose content may follow. */
  void addFolder(String folder) {
    if (folder.startsWith(prefix) && !belowPrefix(folder).isEmpty()) {
      doubts.noteFolder(belowPrefix(folder));
    }
  }

  /** Takes a folder whose content the listing leaves out. */
  void addHiddenFolder(String folder) throws ListingException {
    if (folder.startsWith(prefix) || prefix.startsWith(folder)) {
      throw new ListingException(
          "it is incomplete: a delimiter hid what is in "
              + Words.quote(folder)
              + ". List again without --delimiter");
    }
  }

  private String belowPrefix(String key) {
    return key.substring(prefix.length() + (slashFollowsPrefix(key) ? 1 : 0));
  }

  /** People leave the slash off a folder's name. */
  private boolean slashFollowsPrefix(String key) {
    return !prefix.isEmpty() && !prefix.endsWith("/") && key.startsWith("/", prefix.length());
  }
}
