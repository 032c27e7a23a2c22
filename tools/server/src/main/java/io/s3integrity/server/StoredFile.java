package io.s3integrity.server;

import io.s3integrity.call.StoredObject;
import io.s3integrity.object.ByteRange;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.zip.CRC32C;

/**
 * An open object or part: its content, its {@link MetadataEntry}, and a footer. Being one file,
 * they are replaced together, and a reader keeps the version that it opened.
 */
final class StoredFile implements Closeable {
  private static final byte VERSION = 1;
  private static final int FOOTER_LENGTH = 9;
  private static final int MAX_ENTRY_LENGTH = 1 << 20;

  private final Path path;
  private final FileChannel channel;
  private final MetadataEntry entry;
  private boolean isOpened;

  private StoredFile(Path path, FileChannel channel, MetadataEntry entry) {
    this.path = path;
    this.channel = channel;
    this.entry = entry;
  }

  /** Returns what follows the content. */
  static ByteBuffer ending(MetadataEntry entry) throws IOException {
    byte[] bytes = entry.toBytes();
    return ByteBuffer.allocate(bytes.length + FOOTER_LENGTH)
        .put(bytes)
        .putInt(bytes.length)
        .putInt(crc(bytes))
        .put(VERSION)
        .flip();
  }

  static StoredFile open(Path path) throws IOException {
    FileChannel channel = FileChannel.open(path);
    try {
      return new StoredFile(path, channel, readEntry(channel));
    } catch (IOException e) {
      channel.close();
      throw new IOException(path + ": " + e.getMessage(), e);
    }
  }

  static Optional<MetadataEntry> findEntry(Path path) throws IOException {
    try (StoredFile file = open(path)) {
      return Optional.of(file.entry);
    } catch (NoSuchFileException e) {
      return Optional.empty();
    }
  }

  private static MetadataEntry readEntry(FileChannel channel) throws IOException {
    long end = channel.size() - FOOTER_LENGTH;
    require(end >= 0);
    ByteBuffer footer = ByteBuffer.wrap(from(channel, end).readNBytes(FOOTER_LENGTH));
    int length = footer.getInt();
    int crc = footer.getInt();
    require(footer.get() == VERSION && length >= 0 && length <= Math.min(end, MAX_ENTRY_LENGTH));
    byte[] bytes = from(channel, end - length).readNBytes(length);
    require(crc(bytes) == crc);
    MetadataEntry entry = MetadataEntry.fromBytes(bytes);
    require(entry.value().record().size() == end - length);
    return entry;
  }

  private static InputStream from(FileChannel channel, long position) throws IOException {
    return Channels.newInputStream(channel.position(position));
  }

  private static int crc(byte[] bytes) {
    var crc = new CRC32C();
    crc.update(bytes);
    return (int) crc.getValue();
  }

  private static void require(boolean intact) throws IOException {
    if (!intact) {
      throw new IOException("damaged, or written by a newer release");
    }
  }

  StoredObject value() {
    return entry.value();
  }

  Path path() {
    return path;
  }

  /** Returns the file from a range's offset on. Closing the stream closes the file. */
  InputStream open(ByteRange range) throws IOException {
    InputStream content = from(channel, range.offset());
    isOpened = true;
    return content;
  }

  void closeUnlessOpened() throws IOException {
    if (!isOpened) {
      close();
    }
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
