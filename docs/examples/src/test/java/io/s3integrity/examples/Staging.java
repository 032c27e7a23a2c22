package io.s3integrity.examples;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import org.apache.commons.codec.digest.DigestUtils;

/** A temporary file that becomes an object only if it is committed. */
final class Staging implements Closeable {
  final FileChannel channel;
  private final Path file;

  Staging(Path directory) throws IOException {
    file = Files.createTempFile(directory, "upload", ".tmp");
    channel = FileChannel.open(file, StandardOpenOption.WRITE);
  }

  Path commit(String key) throws IOException {
    channel.close();
    // A key is a client's text, so it is never used as a path.
    return Files.move(
        file, file.resolveSibling(DigestUtils.sha256Hex(key)), StandardCopyOption.ATOMIC_MOVE);
  }

  boolean delete() throws IOException {
    channel.close();
    return Files.deleteIfExists(file);
  }

  @Override
  public void close() throws IOException {
    delete();
  }
}
