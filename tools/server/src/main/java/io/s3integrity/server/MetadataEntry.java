package io.s3integrity.server;

import io.s3integrity.call.Address;
import io.s3integrity.call.StoredObject;
import io.s3integrity.object.IntegrityRecord;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** What is stored after the content of an object or part. docs/formats.md specifies the bytes. */
record MetadataEntry(Address address, StoredObject value) {
  static MetadataEntry fromBytes(byte[] bytes) throws IOException {
    var in = new DataInputStream(new ByteArrayInputStream(bytes));
    var address = new Address(in.readUTF(), in.readUTF());
    Instant modified = Instant.ofEpochMilli(in.readLong());
    Map<String, String> headers = new TreeMap<>();
    for (int count = in.readInt(); count > 0; count--) {
      headers.put(in.readUTF(), in.readUTF());
    }
    Optional<String> completion = in.readBoolean() ? Optional.of(in.readUTF()) : Optional.empty();
    IntegrityRecord record = IntegrityRecord.fromBytes(in.readAllBytes());
    return new MetadataEntry(address, new StoredObject(record, modified, headers, completion));
  }

  byte[] toBytes() throws IOException {
    var bytes = new ByteArrayOutputStream();
    var out = new DataOutputStream(bytes);
    out.writeUTF(address.bucket());
    out.writeUTF(address.key());
    out.writeLong(value.lastModified().toEpochMilli());
    out.writeInt(value.headers().size());
    for (Map.Entry<String, String> header : value.headers().entrySet()) {
      out.writeUTF(header.getKey());
      out.writeUTF(header.getValue());
    }
    out.writeBoolean(value.completion().isPresent());
    if (value.completion().isPresent()) {
      out.writeUTF(value.completion().get());
    }
    out.write(value.record().toBytes());
    return bytes.toByteArray();
  }
}
