package io.s3integrity.server;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ETag;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.http.Headers;
import io.s3integrity.multipart.MultipartUpload;
import io.s3integrity.object.IntegrityRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Unfinished uploads: on disk, and in memory too, so that the event loop can find a part's rules.
 */
final class Uploads {
  /** An upload exists while its directory has this file, which is an entry without content. */
  private static final String DESCRIPTION = "upload";

  private static final IntegrityRecord NO_CONTENT =
      IntegrityRecord.of(
          ETag.fromMd5(Checksum.compute(ChecksumAlgorithm.MD5, new byte[0])), 0, Optional.empty());

  private final Path root;
  private final Path staging;
  private final Map<String, Upload> byId = new ConcurrentHashMap<>();
  private final AtomicLong lastIdTime = new AtomicLong();

  Uploads(Path root, Path staging) throws IOException {
    this.root = root;
    this.staging = staging;
    for (Path directory : Store.list(root)) {
      Optional<Entry> description =
          Files.isDirectory(directory)
              ? intactEntry(directory.resolve(DESCRIPTION))
              : Optional.empty();
      if (description.isPresent()) {
        register(directory.getFileName().toString(), description.get());
      }
    }
  }

  Upload create(Address address, Map<String, String> metadata, MultipartUpload rules)
      throws IOException {
    Instant now = Instant.now();
    String id = newId(now);
    Map<String, String> headers = new TreeMap<>(metadata);
    headers.putAll(rules.responseHeaders());
    var description =
        new Entry(
            address, now, headers, Optional.of(new Entry.Origin(id, Optional.empty())), NO_CONTENT);
    try (var file = new StagedFile(staging)) {
      file.seal(description);
      file.moveTo(Files.createDirectory(root.resolve(id)).resolve(DESCRIPTION));
    }
    return register(id, description);
  }

  /** Ids sort by age, so a listing can go on after one whose upload has ended since. */
  private String newId(Instant now) {
    long micros = ChronoUnit.MICROS.between(Instant.EPOCH, now);
    long time = lastIdTime.updateAndGet(last -> Math.max(last + 1, micros));
    return new UUID(time, UUID.randomUUID().getLeastSignificantBits()).toString();
  }

  private Upload register(String id, Entry description) throws IntegrityException {
    MultipartUpload rules = MultipartUpload.parse(Headers.of(description.metadata()));
    Map<String, String> metadata = new TreeMap<>(description.metadata());
    metadata.keySet().removeAll(rules.responseHeaders().keySet());
    var upload =
        new Upload(
            id,
            description.address(),
            description.modified(),
            Collections.unmodifiableMap(metadata),
            rules,
            new Object());
    byId.put(id, upload);
    return upload;
  }

  Upload find(Request request) throws RequestRefusedException {
    String id = request.parameter("uploadId").orElseThrow();
    return Optional.ofNullable(byId.get(id))
        .filter(upload -> upload.address().equals(request.address()))
        .orElseThrow(() -> Refusals.noSuchUpload(id));
  }

  void commitPart(Upload upload, int number, StagedFile file, Entry part) throws IOException {
    file.seal(part);
    synchronized (upload.lock()) {
      file.moveTo(partPath(upload, number));
    }
  }

  StoredFile openPart(Upload upload, int number) throws IOException {
    return StoredFile.open(partPath(upload, number));
  }

  NavigableMap<Integer, Entry> parts(Upload upload) throws IOException {
    NavigableMap<Integer, Entry> parts = new TreeMap<>();
    synchronized (upload.lock()) {
      for (Path file : Store.list(directory(upload))) {
        String name = file.getFileName().toString();
        if (name.matches("[0-9]{1,5}")) {
          intactEntry(file).ifPresent(part -> parts.put(Integer.valueOf(name), part));
        }
      }
    }
    return parts;
  }

  void remove(Upload upload) throws IOException {
    synchronized (upload.lock()) {
      if (byId.remove(upload.id()) != null) {
        Path directory = root.resolve(upload.id());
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
  }

  List<Upload> of(String bucket) {
    return byId.values().stream()
        .filter(upload -> upload.address().bucket().equals(bucket))
        .toList();
  }

  /** A client can send a lost part or upload again, so one must not stop the others. */
  private static Optional<Entry> intactEntry(Path file) {
    try {
      return StoredFile.findEntry(file);
    } catch (IOException e) {
      Session.log(e);
      return Optional.empty();
    }
  }

  private Path partPath(Upload upload, int number) throws RequestRefusedException {
    return directory(upload).resolve(Integer.toString(number));
  }

  private Path directory(Upload upload) throws RequestRefusedException {
    if (!byId.containsKey(upload.id())) {
      throw Refusals.noSuchUpload(upload.id());
    }
    return root.resolve(upload.id());
  }
}
