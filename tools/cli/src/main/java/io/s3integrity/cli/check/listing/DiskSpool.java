package io.s3integrity.cli.check.listing;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.io.function.IOConsumer;
import org.apache.commons.io.function.IOFunction;
import org.apache.commons.io.function.Uncheck;
import org.apache.commons.io.output.DeferredFileOutputStream;

/** Items that are added and then read in order. Many of them go to a temporary file. */
public final class DiskSpool<T extends DiskSpool.Item> implements Closeable {
  /** What a spool can hold. */
  public interface Item {
    void writeTo(DataOutput out) throws IOException;
  }

  private static final int MAX_IN_MEMORY = 4 << 20;
  private static final int BUFFER = 64 * 1024;

  private final DeferredFileOutputStream store =
      DeferredFileOutputStream.builder()
          .setThreshold(MAX_IN_MEMORY)
          .setPrefix("s3integrity-")
          .get();
  private final DataOutputStream out =
      new DataOutputStream(new BufferedOutputStream(store, BUFFER));
  private final IOFunction<DataInput, T> reader;
  private boolean isOnDisk;
  private long count;

  public DiskSpool(IOFunction<DataInput, T> reader) {
    this.reader = reader;
  }

  public long count() {
    return count;
  }

  public void add(T item) throws IOException {
    item.writeTo(out);
    count++;
    noteFile();
  }

  /** Ends the adding. The stream has to be closed. */
  public Stream<T> stream() throws IOException {
    DataInputStream in = open();
    return LongStream.range(0, count)
        .mapToObj(unused -> Uncheck.get(() -> reader.apply(in)))
        .onClose(() -> Uncheck.run(in::close));
  }

  /** Ends the adding. */
  public void forEach(IOConsumer<T> action) throws IOException {
    try (DataInputStream in = open()) {
      for (long i = 0; i < count; i++) {
        action.accept(reader.apply(in));
      }
    }
  }

  @Override
  public void close() throws IOException {
    try {
      store.close();
    } finally {
      if (!store.isInMemory() && store.getPath() != null) {
        Files.deleteIfExists(store.getPath());
      }
    }
  }

  private DataInputStream open() throws IOException {
    out.close();
    noteFile();
    return new DataInputStream(new BufferedInputStream(store.toInputStream(), BUFFER));
  }

  /** Ctrl-C must not leave the file behind. */
  private void noteFile() {
    if (!isOnDisk && !store.isInMemory()) {
      isOnDisk = true;
      store.getFile().deleteOnExit();
    }
  }

  public static void writeOptional(DataOutput out, Optional<String> text) throws IOException {
    out.writeBoolean(text.isPresent());
    if (text.isPresent()) {
      out.writeUTF(text.get());
    }
  }

  public static void writeOptional(DataOutput out, OptionalLong number) throws IOException {
    out.writeBoolean(number.isPresent());
    if (number.isPresent()) {
      out.writeLong(number.getAsLong());
    }
  }

  public static Optional<String> readOptionalText(DataInput in) throws IOException {
    return in.readBoolean() ? Optional.of(in.readUTF()) : Optional.empty();
  }

  public static OptionalLong readOptionalLong(DataInput in) throws IOException {
    return in.readBoolean() ? OptionalLong.of(in.readLong()) : OptionalLong.empty();
  }
}
