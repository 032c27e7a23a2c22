package io.s3integrity.file;

import java.util.List;
import java.util.OptionalLong;

/**
 * The outcome of a search for a part size. Finding none does not prove that the file is damaged: it
 * may have been cut in a way that was not tried.
 *
 * @param partSize the size that gives the value, if one does
 * @param tried the sizes that were compared, in order
 */
public record PartSizeSearch(OptionalLong partSize, List<Long> tried) {
  /** Copies the list. */
  public PartSizeSearch {
    tried = List.copyOf(tried);
  }
}
