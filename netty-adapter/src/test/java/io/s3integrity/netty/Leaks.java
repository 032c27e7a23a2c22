package io.s3integrity.netty;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBufAllocator;
import io.netty.util.ResourceLeakDetector;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Fails a test after which any buffer was collected without having been released. */
public final class Leaks implements AfterEachCallback {
  private static final List<String> FOUND = new CopyOnWriteArrayList<>();

  /** Netty is told of this class by a system property. */
  public static final class Detector<T> extends ResourceLeakDetector<T> {
    public Detector(Class<?> type, int interval) {
      super(type, interval);
    }

    public Detector(Class<?> type, int interval, long ignored) {
      this(type, interval);
    }

    @Override
    protected boolean needReport() {
      return true;
    }

    @Override
    protected void reportTracedLeak(String type, String records) {
      FOUND.add(type + records);
    }

    @Override
    protected void reportUntracedLeak(String type) {
      FOUND.add(type);
    }
  }

  @Override
  public void afterEach(ExtensionContext context) throws InterruptedException {
    assertThat(collect()).isEmpty();
  }

  static List<String> collect() throws InterruptedException {
    var queue = new java.lang.ref.ReferenceQueue<Object>();
    var canary = new java.lang.ref.WeakReference<>(new Object(), queue);
    System.gc();
    assertThat(queue.remove(10_000)).isSameAs(canary);
    // Netty looks for leaks when it allocates.
    ByteBufAllocator.DEFAULT.directBuffer(1).release();
    List<String> found = List.copyOf(FOUND);
    FOUND.clear();
    return found;
  }
}
