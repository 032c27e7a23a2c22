package io.s3integrity.server;

import io.s3integrity.call.Address;
import io.s3integrity.call.StoredObject;
import io.s3integrity.call.StoredUpload;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.error.S3Error;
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
  /** Evaluates a call's conditions, under the lock that changes objects. */
  interface Conditions {
    void check() throws IOException;
  }

  /** Keeps a client's text from naming any other directory than a bucket's. */
  private static final Pattern SAFE_NAME = Pattern.compile("[a-z0-9][a-z0-9.-]{0,62}");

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

  /** Takes a name that the gate has passed for a CreateBucket. */
  void createBucket(String name) throws IOException {
    Files.createDirectories(buckets.resolve(name));
  }

  boolean hasBucket(String name) {
    return SAFE_NAME.matcher(name).matches() && Files.isDirectory(buckets.resolve(name));
  }

  Path requireBucket(String name) throws RequestRefusedException {
    if (!hasBucket(name)) {
      throw ServerErrors.noSuchBucket(name);
    }
    return buckets.resolve(name);
  }

  void deleteBucket(String name) throws IOException {
    List<StoredUpload> unfinished = uploads.of(name);
    synchronized (this) {
      try {
        Files.delete(requireBucket(name));
      } catch (DirectoryNotEmptyException e) {
        throw new RequestRefusedException(
            S3Error.of(409, "BucketNotEmpty", "The bucket you tried to delete is not empty")
                .with("BucketName", name));
      }
    }
    for (StoredUpload upload : unfinished) {
      uploads.remove(upload.id());
    }
  }

  StagedFile stage() throws IOException {
    return new StagedFile(staging);
  }

  void commit(StagedFile file, MetadataEntry object, Conditions conditions) throws IOException {
    file.seal(object);
    synchronized (this) {
      conditions.check();
      file.moveTo(path(object.address()));
    }
  }

  StoredFile open(Address address) throws IOException {
    try {
      return StoredFile.open(path(address));
    } catch (NoSuchFileException e) {
      throw address.noSuchKey();
    }
  }

  Optional<StoredObject> find(Address address) throws IOException {
    return StoredFile.findEntry(path(address)).map(MetadataEntry::value);
  }

  void forEachObject(String bucket, Consumer<MetadataEntry> action) throws IOException {
    try (DirectoryStream<Path> files =
        Files.newDirectoryStream(requireBucket(bucket), "[0-9a-f]*")) {
      for (Path file : files) {
        StoredFile.findEntry(file).ifPresent(action);
      }
    } catch (NoSuchFileException e) {
      throw ServerErrors.noSuchBucket(bucket);
    }
  }

  synchronized void delete(Address address, Conditions conditions) throws IOException {
    conditions.check();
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
