package io.s3integrity.cli.listing;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.io.function.IOConsumer;
import org.apache.commons.io.function.Uncheck;
import org.apache.commons.io.output.DeferredFileOutputStream;

/** Objects that are added and then read in order. Many of them go to a temporary file. */
public final class Spool implements Closeable {
  private static final int MAX_IN_MEMORY = 4 << 20;
  private static final int BUFFER = 64 * 1024;

  private final DeferredFileOutputStream store =
      DeferredFileOutputStream.builder()
          .setThreshold(MAX_IN_MEMORY)
          .setPrefix("s3integrity-")
          .get();
  private final DataOutputStream out =
      new DataOutputStream(new BufferedOutputStream(store, BUFFER));
  private boolean isOnDisk;
  private long count;

  public long count() {
    return count;
  }

  public void add(Listed object) throws IOException {
    out.writeByte(object.names().size());
    for (String name : object.names()) {
      out.writeUTF(name);
    }
    out.writeBoolean(object.size().isPresent());
    out.writeLong(object.size().orElse(0));
    out.writeBoolean(object.hash().isPresent());
    out.writeUTF(object.hash().orElse(""));
    out.writeBoolean(object.isEncrypted());
    count++;
    noteFile();
  }

  /** Ends the adding. The stream has to be closed. */
  public Stream<Listed> stream() throws IOException {
    DataInputStream in = open();
    return LongStream.range(0, count)
        .mapToObj(unused -> Uncheck.get(() -> read(in)))
        .onClose(() -> Uncheck.run(in::close));
  }

  /** Ends the adding. */
  public void forEach(IOConsumer<Listed> action) throws IOException {
    try (DataInputStream in = open()) {
      for (long i = 0; i < count; i++) {
        action.accept(read(in));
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

  private static Listed read(DataInputStream in) throws IOException {
    List<String> names = new ArrayList<>();
    for (int left = in.readByte(); left > 0; left--) {
      names.add(in.readUTF());
    }
    boolean hasSize = in.readBoolean();
    long size = in.readLong();
    boolean hasHash = in.readBoolean();
    String hash = in.readUTF();
    return new Listed(
        names,
        hasSize ? OptionalLong.of(size) : OptionalLong.empty(),
        hasHash ? Optional.of(hash) : Optional.empty(),
        in.readBoolean());
  }
}
