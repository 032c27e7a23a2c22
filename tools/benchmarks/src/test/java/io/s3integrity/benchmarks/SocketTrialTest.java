package io.s3integrity.benchmarks;

import static io.s3integrity.ChecksumAlgorithm.CRC32;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.s3integrity.testing.Await;
import java.nio.ByteBuffer;
import java.time.Duration;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(300)
class SocketTrialTest {
  @ParameterizedTest
  @ValueSource(strings = {"Netty", "Tomcat"})
  void theBaselineTakesTheUploads(String server) throws Exception {
    var trial = new SocketTrial(server, /* byHand= */ true, CRC32, 1024);
    assertThat(trial.run(Duration.ZERO, 2).speed()).isPositive().isFinite();
  }

  @ParameterizedTest
  @ValueSource(strings = {"Netty", "Tomcat"})
  void ourSideChecksWhatItIsSentAndARefusalEndsTheTrial(String server) throws Exception {
    ByteBuffer damaged = SdkUpload.of(1024, CRC32);
    int inPayload = damaged.limit() - 500;
    damaged.put(inPayload, (byte) ~damaged.get(inPayload));
    try (var process = new ServerProcess(server, "false", "CRC32");
        var good = new Load(SdkUpload.of(1024, CRC32));
        var bad = new Load(damaged)) {
      good.start(process.port(), 1);
      Await.until(() -> process.usage().takenBytes() > 2 * 1024);
      good.requireSuccess();

      bad.start(process.port(), 1);
      Await.until(() -> catchThrowable(bad::requireSuccess) != null);
      assertThatThrownBy(bad::requireSuccess).cause().hasMessageStartingWith("HTTP/1.1 400");
    }
  }
}
