package io.s3integrity.server;

import io.s3integrity.object.IntegrityRecord;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * What is stored after the content of an object or part. docs/server.md specifies the bytes.
 *
 * @param metadata the headers to give back with the content
 * @param uploadId the multipart upload that made the object, if one did
 */
record Entry(
    Address address,
    Instant modified,
    Map<String, String> metadata,
    Optional<String> uploadId,
    IntegrityRecord record) {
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
    Optional<String> uploadId = in.readBoolean() ? Optional.of(in.readUTF()) : Optional.empty();
    return new Entry(
        address,
        modified,
        Collections.unmodifiableMap(metadata),
        uploadId,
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
    out.writeBoolean(uploadId.isPresent());
    if (uploadId.isPresent()) {
      out.writeUTF(uploadId.get());
    }
    out.write(record.toBytes());
    return bytes.toByteArray();
  }
}
