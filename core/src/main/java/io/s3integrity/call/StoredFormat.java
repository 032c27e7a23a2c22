package io.s3integrity.call;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.s3integrity.internal.Require;
import io.s3integrity.internal.stored.Seal;
import io.s3integrity.object.CorruptRecordException;
import io.s3integrity.object.IntegrityRecord;
import java.io.ByteArrayOutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * The stored forms of {@link StoredObject} and {@link StoredUpload}, as docs/formats.md has them.
 */
final class StoredFormat {
  private static final int VERSION = 1;
  private static final int OBJECT = 'O';
  private static final int UPLOAD = 'U';

  private interface Fields<T> {
    T read(ByteBuffer in) throws CorruptRecordException;
  }

  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  private StoredFormat(int kind, Instant time, Map<String, String> headers) {
    out.write(VERSION);
    out.write(kind);
    out.writeBytes(
        ByteBuffer.allocate(Long.BYTES + Integer.BYTES)
            .putLong(time.toEpochMilli())
            .putInt(headers.size())
            .array());
    headers.forEach((name, value) -> add(name).add(value));
  }

  static byte[] write(StoredObject object) {
    var format = new StoredFormat(OBJECT, object.lastModified(), object.headers());
    format.add(object.record().toBytes());
    object.completion().ifPresent(format::add);
    return format.seal();
  }

  static byte[] write(StoredUpload upload) {
    return new StoredFormat(UPLOAD, upload.initiated(), upload.headers())
        .add(upload.id())
        .add(upload.address().bucket())
        .add(upload.address().key())
        .seal();
  }

  static StoredObject readObject(byte[] stored) throws CorruptRecordException {
    return read(
        stored,
        OBJECT,
        in -> {
          Instant time = Instant.ofEpochMilli(in.getLong());
          Map<String, String> headers = headers(in);
          IntegrityRecord record = IntegrityRecord.fromBytes(bytes(in));
          return new StoredObject(
              record, time, headers, in.hasRemaining() ? Optional.of(text(in)) : Optional.empty());
        });
  }

  static StoredUpload readUpload(byte[] stored) throws CorruptRecordException {
    return read(
        stored,
        UPLOAD,
        in -> {
          Instant time = Instant.ofEpochMilli(in.getLong());
          Map<String, String> headers = headers(in);
          return new StoredUpload(text(in), new Address(text(in), text(in)), time, headers);
        });
  }

  private StoredFormat add(String text) {
    return add(text.getBytes(UTF_8));
  }

  private StoredFormat add(byte[] bytes) {
    out.writeBytes(ByteBuffer.allocate(Integer.BYTES).putInt(bytes.length).array());
    out.writeBytes(bytes);
    return this;
  }

  private byte[] seal() {
    return Seal.close(out);
  }

  private static <T> T read(byte[] stored, int kind, Fields<T> fields)
      throws CorruptRecordException {
    ByteBuffer in = Seal.open(stored, VERSION, CorruptRecordException::new);
    try {
      Require.that(in.get() == kind, "it is another kind of value");
      T value = fields.read(in);
      Require.that(!in.hasRemaining(), "it has bytes left over");
      return value;
    } catch (BufferUnderflowException e) {
      throw new CorruptRecordException("The record is malformed: a field is cut short");
    } catch (IllegalArgumentException e) {
      throw new CorruptRecordException("The record is malformed: " + e.getMessage());
    }
  }

  private static Map<String, String> headers(ByteBuffer in) {
    Map<String, String> headers = new HashMap<>();
    for (long left = Require.notNegative(in.getInt(), "a count"); left > 0; left--) {
      headers.put(text(in), text(in));
    }
    return headers;
  }

  private static String text(ByteBuffer in) {
    return new String(bytes(in), UTF_8);
  }

  private static byte[] bytes(ByteBuffer in) {
    int length = in.getInt();
    var bytes = new byte[(int) Require.inRange(length, 0, in.remaining(), "a length")];
    in.get(bytes);
    return bytes;
  }
}
