package io.s3integrity.server;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ETag;
import io.s3integrity.call.StoredObject;
import io.s3integrity.call.StoredUpload;
import io.s3integrity.object.IntegrityRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Unfinished uploads: on disk, and in memory too, so that the event loop can find a part's upload.
 */
final class Uploads {
  /** An upload exists while its directory has this file, which is an entry without content. */
  private static final String DESCRIPTION = "upload";

  private static final IntegrityRecord NO_CONTENT =
      IntegrityRecord.of(
          ETag.fromMd5(Checksum.compute(ChecksumAlgorithm.MD5, new byte[0])), 0, Optional.empty());

  /** An upload, and the lock that is held while its parts are read or changed. */
  private record Unfinished(StoredUpload value, Object lock) {}

  private final Path root;
  private final Path staging;
  private final Map<String, Unfinished> byId = new ConcurrentHashMap<>();
  private final AtomicLong lastIdTime = new AtomicLong();

  Uploads(Path root, Path staging) throws IOException {
    this.root = root;
    this.staging = staging;
    for (Path directory : Store.list(root)) {
      if (Files.isDirectory(directory)) {
        intactEntry(directory.resolve(DESCRIPTION))
            .ifPresent(entry -> register(directory.getFileName().toString(), entry));
      }
    }
  }

  /** Ids sort by age, so a listing can go on after one whose upload has ended since. */
  String newId() {
    long micros = ChronoUnit.MICROS.between(Instant.EPOCH, Instant.now());
    long time = lastIdTime.updateAndGet(last -> Math.max(last + 1, micros));
    return new UUID(time, UUID.randomUUID().getLeastSignificantBits()).toString();
  }

  void add(StoredUpload upload) throws IOException {
    var value =
        new StoredObject(
            NO_CONTENT, upload.initiated(), upload.headers(), Optional.of(upload.id()));
    var description = new MetadataEntry(upload.address(), value);
    try (var file = new StagedFile(staging)) {
      file.seal(description);
      file.moveTo(Files.createDirectory(root.resolve(upload.id())).resolve(DESCRIPTION));
    }
    register(upload.id(), description);
  }

  private void register(String id, MetadataEntry description) {
    StoredObject value = description.value();
    var upload = new StoredUpload(id, description.address(), value.lastModified(), value.headers());
    byId.put(id, new Unfinished(upload, new Object()));
  }

  Optional<StoredUpload> find(String id) {
    return Optional.ofNullable(byId.get(id)).map(Unfinished::value);
  }

  /** An upload that has ended never comes back, so any lock will do for it. */
  Object lockOf(String id) {
    Unfinished upload = byId.get(id);
    return upload == null ? new Object() : upload.lock();
  }

  /** Takes the id of an upload that has been found, since any other could be a path. */
  Path partPath(String id, int number) {
    return root.resolve(id).resolve(Integer.toString(number));
  }

  /** Needs the upload's lock. */
  Map<Integer, StoredObject> parts(String id) throws IOException {
    Map<Integer, StoredObject> parts = new HashMap<>();
    for (Path file : byId.containsKey(id) ? Store.list(root.resolve(id)) : List.<Path>of()) {
      String name = file.getFileName().toString();
      if (name.matches("[0-9]{1,5}")) {
        intactEntry(file).ifPresent(part -> parts.put(Integer.valueOf(name), part.value()));
      }
    }
    return parts;
  }

  void remove(String id) throws IOException {
    synchronized (lockOf(id)) {
      if (byId.remove(id) == null) {
        return;
      }
      Path directory = root.resolve(id);
      // The description goes last, so that after a kill the upload can still be aborted.
      for (Path file : Store.list(directory)) {
        if (!file.endsWith(DESCRIPTION)) {
          Files.delete(file);
        }
      }
      Files.delete(directory.resolve(DESCRIPTION));
      Files.delete(directory);
    }
  }

  List<StoredUpload> of(String bucket) {
    return byId.values().stream()
        .map(Unfinished::value)
        .filter(upload -> upload.address().bucket().equals(bucket))
        .toList();
  }

  /** A client can send a lost part or upload again, so one must not stop the others. */
  private static Optional<MetadataEntry> intactEntry(Path file) {
    try {
      return StoredFile.findEntry(file);
    } catch (IOException e) {
      Session.log(e);
      return Optional.empty();
    }
  }
}
