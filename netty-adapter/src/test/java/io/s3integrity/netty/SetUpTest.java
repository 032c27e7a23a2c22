package io.s3integrity.netty;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBufAllocator;
import io.netty.util.ResourceLeakDetector;
import io.netty.util.Version;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The other tests rely on these being so. */
class SetUpTest {
  @Test
  void aLeakIsCaught() throws InterruptedException {
    assertThat(ResourceLeakDetector.getLevel()).isEqualTo(ResourceLeakDetector.Level.PARANOID);
    assertThat(ByteBufAllocator.DEFAULT.directBuffer(1).refCnt()).isOne();
    List<String> found = new ArrayList<>(Leaks.collect());
    found.addAll(Leaks.collect());
    assertThat(found).hasSize(1);
  }

  @Test
  void nettyIsOfTheLineThatTheBuildAskedFor() {
    assertThat(Version.identify().values())
        .isNotEmpty()
        .allMatch(
            each ->
                each.artifactVersion().startsWith(System.getProperty("expected.netty", "4.2.")));
  }
}
