package io.s3integrity.internal.keys;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.BiFunction;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/**
 * Remembers keys that were derived from a secret. A key is found by a hash of all that it came
 * from, so no secret is kept and a changed one finds nothing stale. Each hash has one slot, which
 * the latest key takes: memory is bounded and no thread waits.
 */
final class KeyCache<K> {
  static final int SLOTS = 4096;

  private record Entry<K>(ByteBuffer origin, K key) {}

  private final AtomicReferenceArray<@Nullable Entry<K>> slots = new AtomicReferenceArray<>(SLOTS);
  private final BiFunction<String, String, K> derivation;

  /** Takes the function from a context, such as a scope, and a secret to their key. */
  KeyCache(BiFunction<String, String, K> derivation) {
    this.derivation = derivation;
  }

  K get(String context, String secret) {
    MessageDigest sha256 = DigestUtils.getSha256Digest();
    // The length tells where the context ends.
    ByteBuffer origin =
        ByteBuffer.wrap(sha256.digest((context.length() + ":" + context + secret).getBytes(UTF_8)));
    int slot = Math.floorMod(origin.getInt(0), SLOTS);
    Entry<K> entry = slots.get(slot);
    if (entry == null || !entry.origin().equals(origin)) {
      entry = new Entry<>(origin, derivation.apply(context, secret));
      slots.set(slot, entry);
    }
    return entry.key();
  }
}
