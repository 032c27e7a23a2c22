package io.s3integrity.server;

import io.s3integrity.object.IntegrityRecord;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * What is stored after the content of an object or part. docs/server.md specifies the bytes.
 *
 * @param metadata the headers to give back with the content
 * @param origin the multipart upload that made the object, if one did
 */
record Entry(
    Address address,
    Instant modified,
    Map<String, String> metadata,
    Optional<Origin> origin,
    IntegrityRecord record) {
  /**
   * A multipart upload.
   *
   * @param fingerprint that of the request that completed it, which older files lack
   */
  record Origin(String uploadId, Optional<String> fingerprint) {
    static Origin parse(String stored) {
      String[] words = stored.split(" ", 2);
      return new Origin(words[0], Arrays.stream(words).skip(1).findFirst());
    }

    String toStored() {
      return fingerprint.map(each -> uploadId + " " + each).orElse(uploadId);
    }
  }

  static Entry now(Request request, Map<String, String> metadata, IntegrityRecord record) {
    return new Entry(request.address(), Instant.now(), metadata, Optional.empty(), record);
  }

  static Entry fromBytes(byte[] bytes) throws IOException {
    var in = new DataInputStream(new ByteArrayInputStream(bytes));
    var address = new Address(in.readUTF(), in.readUTF());
    Instant modified = Instant.ofEpochMilli(in.readLong());
    Map<String, String> metadata = new TreeMap<>();
    for (int count = in.readInt(); count > 0; count--) {
      metadata.put(in.readUTF(), in.readUTF());
    }
    Optional<Origin> origin =
        in.readBoolean() ? Optional.of(Origin.parse(in.readUTF())) : Optional.empty();
    return new Entry(
        address,
        modified,
        Collections.unmodifiableMap(metadata),
        origin,
        IntegrityRecord.fromBytes(in.readAllBytes()));
  }

  byte[] toBytes() throws IOException {
    var bytes = new ByteArrayOutputStream();
    var out = new DataOutputStream(bytes);
    out.writeUTF(address.bucket());
    out.writeUTF(address.key());
    out.writeLong(modified.toEpochMilli());
    out.writeInt(metadata.size());
    for (Map.Entry<String, String> header : metadata.entrySet()) {
      out.writeUTF(header.getKey());
      out.writeUTF(header.getValue());
    }
    out.writeBoolean(origin.isPresent());
    if (origin.isPresent()) {
      out.writeUTF(origin.get().toStored());
    }
    out.write(record.toBytes());
    return bytes.toByteArray();
  }
}
