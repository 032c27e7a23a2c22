package io.s3integrity.cli.listing;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.io.function.IOConsumer;

/** The objects below a prefix, from a listing that was read to its end and found complete. */
public final class Listing implements Closeable {
  private final Spool objects = new Spool();
  private final String prefix;
  private long skipped;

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
    var listing = new Listing(prefix);
    try {
      Formats.read(in, near, listing);
      return listing;
    } catch (IOException | RuntimeException e) {
      listing.close();
      throw e;
    }
  }

  public long count() {
    return objects.count();
  }

  /** Returns how many keys did not begin with the prefix. */
  public long skipped() {
    return skipped;
  }

  /** Gives each object, with the prefix taken off its names. */
  public void forEach(IOConsumer<Listed> action) throws IOException {
    objects.forEach(action);
  }

  @Override
  public void close() throws IOException {
    objects.close();
  }

  void add(Listed object) throws IOException {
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
    }
  }

  /** Takes a folder whose content the listing leaves out. */
  void addHiddenFolder(String folder) throws ListingException {
    if (folder.startsWith(prefix) || prefix.startsWith(folder)) {
      throw new ListingException(
          "it is incomplete: a delimiter hid what is in "
              + ListingException.quote(folder)
              + ". List again without --delimiter");
    }
  }

  /** People leave the slash off a folder's name. */
  private String belowPrefix(String key) {
    boolean slashFollows =
        !prefix.isEmpty() && !prefix.endsWith("/") && key.startsWith("/", prefix.length());
    return key.substring(prefix.length() + (slashFollows ? 1 : 0));
  }
}
