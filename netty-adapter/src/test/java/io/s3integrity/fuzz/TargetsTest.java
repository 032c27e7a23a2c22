package io.s3integrity.fuzz;

import io.s3integrity.testing.Bytes;
import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The fuzz targets on their seeds, with a few changes, and on what the long runs have found. */
class TargetsTest {
  @ParameterizedTest
  @EnumSource(Target.class)
  void holdsForSeedsThatAreChangedOrCut(Target target) throws IOException {
    var random = new Random(1);
    for (byte[] seed : target.seeds()) {
      target.check(seed);
      for (int i = 0; i < 5; i++) {
        target.check(Bytes.flip(seed, random.nextInt(seed.length)));
        target.check(Arrays.copyOf(seed, random.nextInt(seed.length)));
      }
    }
  }
}
