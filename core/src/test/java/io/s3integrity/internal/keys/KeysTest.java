package io.s3integrity.internal.keys;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KeysTest {
  private final AtomicInteger derivations = new AtomicInteger();
  private final KeyCache<String> cache =
      new KeyCache<>(
          (context, secret) -> {
            derivations.incrementAndGet();
            return context + " " + secret;
          });

  @Test
  void aKeyIsDerivedOnceForEachContextAndSecret() {
    for (int round = 0; round < 2; round++) {
      assertThat(cache.get("a", "bc")).isEqualTo("a bc");
      assertThat(cache.get("ab", "c")).isEqualTo("ab c");
      assertThat(cache.get("ab", "d")).isEqualTo("ab d");
    }
    assertThat(derivations).hasValue(3);
  }

  @Test
  void aFullCacheForgetsKeysAndMixesNoneUp() {
    int count = 3 * KeyCache.SLOTS;
    for (int i = 0; i < 2 * count; i++) {
      assertThat(cache.get("region" + i % count, "s")).isEqualTo("region" + i % count + " s");
    }
    assertThat(derivations).hasValueGreaterThanOrEqualTo(2 * count - KeyCache.SLOTS);
  }

  @ParameterizedTest
  @CsvSource({
    "3006020101020101, true",
    "3026020101022100ffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632550, true",
    "3026020101022100ffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551, false",
    "3006020100020101, false",
    "3006020101020100, false",
    "30060201010201ff, false",
    "308106020100020100, false",
    "3006020101020201, false",
    "3003020101, false",
    "'', false"
  })
  void theNumbersOfAnEcdsaSignatureAreBelowTheOrderAndNotZero(String der, boolean inRange) {
    assertThat(SigV4aKeys.hasValuesInRange(HexFormat.of().parseHex(der))).isEqualTo(inRange);
  }
}
