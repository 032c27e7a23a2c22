package io.s3integrity.stream;

import io.s3integrity.internal.Require;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.OptionalLong;

/** The observers of one stream, with its count. */
final class Observers {
  private final List<BlockObserver> observers;
  private final OptionalLong total;
  private long bytes;

  Observers(OptionalLong total, BlockObserver... observers) {
    total.ifPresent(value -> Require.notNegative(value, "total"));
    this.total = total;
    this.observers = List.of(observers);
  }

  Progress progress() {
    return new Progress(bytes, total);
  }

  void show(byte[] array, int offset, int length) throws IOException {
    if (length <= 0) {
      return;
    }
    bytes += length;
    for (BlockObserver observer : observers) {
      observer.onBlock(
          ByteBuffer.wrap(array, offset, length).slice().asReadOnlyBuffer(), progress());
    }
  }
}
