package io.s3integrity.internal.xml;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** A document's bytes. Joining them into one array would take their memory twice. */
final class PagedBytes {
  private static final int PAGE = 64 * 1024;

  private final List<byte[]> pages = new ArrayList<>();
  private int length;

  /** Reads a stream to its end, or else this many bytes. */
  PagedBytes(InputStream source, int maxBytes) throws IOException {
    while (length == pages.size() * PAGE && length < maxBytes) {
      byte[] page = source.readNBytes(Math.min(PAGE, maxBytes - length));
      pages.add(page);
      length += page.length;
    }
  }

  int length() {
    return length;
  }

  byte get(int index) {
    return pages.get(index / PAGE)[index % PAGE];
  }

  boolean hasAt(int index, byte[] text) {
    for (int i = 0; i < text.length; i++) {
      if (index + i >= length || get(index + i) != text[i]) {
        return false;
      }
    }
    return true;
  }

  InputStream open(int start, int end) {
    List<InputStream> pieces = new ArrayList<>();
    for (int at = start; at < end; at += PAGE - at % PAGE) {
      pieces.add(new ByteArrayInputStream(pages.get(at / PAGE), at % PAGE, end - at));
    }
    return new SequenceInputStream(Collections.enumeration(pieces));
  }
}
