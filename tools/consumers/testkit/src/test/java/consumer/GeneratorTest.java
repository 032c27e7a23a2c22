package consumer;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.s3integrity.testkit.S3Arbitraries;
import org.junit.jupiter.api.Test;

/** The testkit has to bring versions of JUnit and jqwik that run together. */
class GeneratorTest {
  @Test
  void damagedUploadsAreTheClientsFault() {
    assertEquals(4, S3Arbitraries.damagedUploads().sample().status() / 100);
  }
}
