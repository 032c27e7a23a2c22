package io.s3integrity.server;

import io.s3integrity.error.ChecksumMismatchException;
import io.s3integrity.error.SizeMismatchException;
import io.s3integrity.verify.VerifiedPayload;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.UUID;
import java.util.function.Supplier;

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

  /** Appends stored content, and names the file that it comes from if that proves damaged. */
  VerifiedPayload copyFrom(VerifyingInputStream content, Supplier<Path> source) throws IOException {
    try (content) {
      content.transferTo(Channels.newOutputStream(channel));
      return content.result();
    } catch (ChecksumMismatchException | SizeMismatchException damage) {
      Session.log(new IOException(source.get() + ": damaged: " + damage.getMessage()));
      throw damage;
    }
  }

  /** Ends the file, and has it on the disk before any name points to it. */
  void seal(MetadataEntry entry) throws IOException {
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
