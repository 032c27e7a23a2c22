package io.s3integrity.server;

import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.error.S3Error;
import io.s3integrity.object.WriteConditions;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;

/** Buckets and objects on disk. A file is named by the hash of its key, never by the key. */
final class Store implements Closeable {
  private static final Pattern BUCKET_NAME = Pattern.compile("[a-z0-9][a-z0-9.-]{1,61}[a-z0-9]");

  private final FileChannel lock;
  private final Path buckets;
  private final Path staging;
  private final Uploads uploads;

  private Store(Path root, FileChannel lock) throws IOException {
    this.lock = lock;
    buckets = Files.createDirectories(root.resolve("buckets"));
    staging = Files.createDirectories(root.resolve("staging"));
    StagedFile.deleteAll(staging);
    uploads = new Uploads(Files.createDirectories(root.resolve("uploads")), staging);
  }

  static Store open(Path root) throws IOException {
    FileChannel lock =
        FileChannel.open(
            Files.createDirectories(root).resolve("lock"),
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE);
    try {
      if (lock.tryLock() == null) {
        throw new IOException(root + " is in use by another server");
      }
      return new Store(root, lock);
    } catch (IOException | RuntimeException e) {
      lock.close();
      throw e;
    }
  }

  static List<Path> list(Path directory) throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      return files.toList();
    }
  }

  Uploads uploads() {
    return uploads;
  }

  /** Returns each bucket's name and time of creation. */
  synchronized SortedMap<String, Instant> buckets() throws IOException {
    SortedMap<String, Instant> created = new TreeMap<>();
    for (Path bucket : list(buckets)) {
      if (Files.isDirectory(bucket)) {
        created.put(
            bucket.getFileName().toString(),
            Files.readAttributes(bucket, BasicFileAttributes.class).creationTime().toInstant());
      }
    }
    return created;
  }

  void createBucket(String name) throws IOException {
    if (!BUCKET_NAME.matcher(name).matches()) {
      throw new RequestRefusedException(
          S3Error.of(400, "InvalidBucketName", "The specified bucket is not valid.")
              .with("BucketName", name));
    }
    Files.createDirectories(buckets.resolve(name));
  }

  Path requireBucket(String name) throws RequestRefusedException {
    if (!BUCKET_NAME.matcher(name).matches() || !Files.isDirectory(buckets.resolve(name))) {
      throw Refusals.noSuchBucket(name);
    }
    return buckets.resolve(name);
  }

  void deleteBucket(String name) throws IOException {
    List<Upload> unfinished = uploads.of(name);
    synchronized (this) {
      try {
        Files.delete(requireBucket(name));
      } catch (DirectoryNotEmptyException e) {
        throw new RequestRefusedException(
            S3Error.of(409, "BucketNotEmpty", "The bucket you tried to delete is not empty")
                .with("BucketName", name));
      }
    }
    for (Upload upload : unfinished) {
      uploads.remove(upload);
    }
  }

  StagedFile stage() throws IOException {
    return new StagedFile(staging);
  }

  /** A request without conditions can replace even a damaged file. */
  void check(Address address, WriteConditions conditions) throws IOException {
    if (!conditions.isEmpty()) {
      conditions.check(
          address.key(),
          find(address)
              .map(
                  object ->
                      new WriteConditions.Current(object.record().etag(), object.modified())));
    }
  }

  void commit(WriteConditions conditions, StagedFile file, Entry object) throws IOException {
    file.seal(object);
    synchronized (this) {
      check(object.address(), conditions);
      file.moveTo(path(object.address()));
    }
  }

  StoredFile open(Address address) throws IOException {
    try {
      return StoredFile.open(path(address));
    } catch (NoSuchFileException e) {
      throw Refusals.noSuchKey(address.key());
    }
  }

  Optional<Entry> find(Address address) throws IOException {
    return StoredFile.findEntry(path(address));
  }

  void forEachObject(String bucket, Consumer<Entry> action) throws IOException {
    try (DirectoryStream<Path> files =
        Files.newDirectoryStream(requireBucket(bucket), "[0-9a-f]*")) {
      for (Path file : files) {
        StoredFile.findEntry(file).ifPresent(action);
      }
    } catch (NoSuchFileException e) {
      throw Refusals.noSuchBucket(bucket);
    }
  }

  synchronized void delete(Address address, WriteConditions conditions) throws IOException {
    check(address, conditions);
    Files.deleteIfExists(path(address));
  }

  private Path path(Address address) throws RequestRefusedException {
    return requireBucket(address.bucket()).resolve(DigestUtils.sha256Hex(address.key()));
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }
}
