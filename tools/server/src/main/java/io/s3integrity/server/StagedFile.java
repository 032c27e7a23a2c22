package io.s3integrity.server;

import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.VerifiedPayload;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.UUID;
import org.apache.commons.io.IOUtils;

/** Content that no reader can see yet. Closing it deletes it, unless it was moved into place. */
final class StagedFile implements Closeable {
  private static final String SUFFIX = ".staged";

  private final Path path;
  private final FileChannel channel;

  StagedFile(Path directory) throws IOException {
    path = directory.resolve(UUID.randomUUID() + SUFFIX);
    channel = FileChannel.open(path, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
  }

  /** Deletes what a killed server left. */
  static void deleteAll(Path directory) throws IOException {
    try (DirectoryStream<Path> files = Files.newDirectoryStream(directory, "*" + SUFFIX)) {
      for (Path file : files) {
        Files.delete(file);
      }
    }
  }

  void write(ByteBuffer bytes) throws IOException {
    while (bytes.hasRemaining()) {
      channel.write(bytes);
    }
  }

  void append(InputStream content) throws IOException {
    IOUtils.copy(content, Channels.newOutputStream(channel), 64 * 1024);
  }

  /** Appends a stream, and hashes it on the way. */
  VerifiedPayload copyFrom(InputStream content, Expectations expectations) throws IOException {
    try (var hashed = VerifyingInputStream.of(content, expectations)) {
      append(hashed);
      return hashed.result();
    }
  }

  /** Ends the file, and has it on the disk before any name points to it. */
  void seal(Entry entry) throws IOException {
    write(StoredFile.ending(entry));
    channel.force(false);
    channel.close();
  }

  void moveTo(Path target) throws IOException {
    Files.move(path, target, StandardCopyOption.ATOMIC_MOVE);
  }

  @Override
  public void close() throws IOException {
    try (channel) {
      Files.deleteIfExists(path);
    }
  }
}
