package io.s3integrity.call;

import static java.util.Objects.requireNonNull;

import io.s3integrity.internal.io.BlockInputStream;
import io.s3integrity.object.CheckedRead;
import io.s3integrity.object.IntegrityRecord;
import java.io.IOException;
import java.io.InputStream;
import java.util.Iterator;
import java.util.Map;
import java.util.SortedMap;

/** The parts of an object in order, each compared with its own record. One is open at a time. */
final class JoinedParts extends BlockInputStream {
  private final Iterator<Map.Entry<Integer, IntegrityRecord>> later;
  private final IoFunction<Integer, InputStream> content;
  private InputStream part = InputStream.nullInputStream();

  JoinedParts(SortedMap<Integer, IntegrityRecord> parts, IoFunction<Integer, InputStream> content) {
    later = parts.entrySet().iterator();
    this.content = requireNonNull(content);
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    int count;
    while ((count = part.read(buffer, offset, length)) < 0 && later.hasNext()) {
      part.close();
      Map.Entry<Integer, IntegrityRecord> next = later.next();
      part =
          StoredRangeStream.open(
              CheckedRead.of(next.getValue()), all -> content.apply(next.getKey()));
    }
    return count;
  }

  @Override
  public void close() throws IOException {
    part.close();
  }
}
