package io.s3integrity.verify;

import static io.s3integrity.ChecksumAlgorithm.CRC32;
import static io.s3integrity.ChecksumAlgorithm.MD5;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.s3integrity.Checksum;
import io.s3integrity.ETag;
import io.s3integrity.error.ETagMismatchException;
import io.s3integrity.internal.header.SinglePartChecksum;
import io.s3integrity.stream.Digests;
import io.s3integrity.testing.Bytes;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A value of the wrong kind must not become an expectation that checks something else. */
class ExpectationsTest {
  private static final Checksum CRC = Checksum.parse(CRC32, "NhCmhg==");
  private static final Checksum HELLO_MD5 = Checksum.parse(MD5, "XUFAKrxLKna5cZ2REBfFkg==");
  private static final ETag SINGLE = ETag.fromMd5(HELLO_MD5);
  private static final ETag MULTIPART = ETag.parse("065947336a2f2a95ba8899f3675c3be6-2");

  static Stream<Consumer<Expectations.Builder>> misuses() {
    return Stream.of(
        builder -> builder.contentMd5(CRC),
        builder -> builder.contentMd5(HELLO_MD5.asComposite(1)),
        builder -> builder.checksum(CRC.asComposite(1)),
        builder -> builder.checksum(CRC, List.of(5L)),
        builder -> builder.etag(MULTIPART),
        builder -> builder.etag(SINGLE, List.of(5L)));
  }

  @ParameterizedTest
  @MethodSource("misuses")
  void refusesAValueOfTheWrongKind(Consumer<Expectations.Builder> misuse) {
    assertThatIllegalArgumentException().isThrownBy(() -> misuse.accept(Expectations.builder()));
  }

  @Test
  void aCopyThroughItsBuilderLosesNoField() throws IllegalAccessException {
    record OnlyPart(Checksum value) implements TrailingChecksum, SinglePartChecksum {
      @Override
      public Optional<Checksum> get() {
        return Optional.empty();
      }
    }
    Expectations all =
        Expectations.builder()
            .minSize(1)
            .maxSize(20)
            .actualSize(7)
            .contentMd5(HELLO_MD5)
            .contentSha256("0".repeat(64))
            .checksum(CRC)
            .checksum(CRC.asComposite(2), List.of(5L, 5L))
            .trailingChecksum(CRC32, Optional::empty)
            .trailingChecksum(CRC32, new OnlyPart(CRC))
            .etag(MULTIPART, List.of(5L, 5L))
            .storedETag(SINGLE, List.of())
            .suppliedETag(SINGLE)
            .withoutMd5()
            .withOpaqueETags()
            .storedContent()
            .build();
    Expectations copy = all.toBuilder().build();
    for (Field field : Expectations.class.getDeclaredFields()) {
      if (!Modifier.isStatic(field.getModifiers())) {
        field.setAccessible(true);
        assertThat(field.get(copy))
            .as(field.getName())
            .isEqualTo(field.get(all))
            .isNotEqualTo(field.get(Expectations.none()));
      }
    }
  }

  @Test
  void aMultipartETagSurvivesMergingAndNeedsNoWholeMd5() throws IOException {
    Expectations parts = Expectations.builder().etag(MULTIPART, List.of(5L, 5L)).build();
    for (Expectations both :
        List.of(parts.and(Expectations.none()), Expectations.none().and(parts))) {
      assertThat(Digests.verify(Bytes.stream(Bytes.wire("helloworld")), both).checksums())
          .isEmpty();
      assertThatThrownBy(() -> Digests.verify(Bytes.stream(Bytes.wire("jelloworld")), both))
          .isInstanceOf(ETagMismatchException.class);
    }
  }

  @Test
  void aTrailerIsAskedForOnceAndOnlyAtTheEnd() throws IOException {
    var asked = new AtomicInteger();
    Expectations trailing =
        Expectations.builder()
            .size(5)
            .trailingChecksum(
                CRC32,
                () -> {
                  asked.incrementAndGet();
                  return Optional.of(CRC);
                })
            .build();
    var verifier = PayloadVerifier.of(trailing.and(trailing));
    verifier.update(ByteBuffer.wrap(Bytes.wire("hello")));
    assertThat(asked).hasValue(0);
    assertThat(verifier.finish()).isSameAs(verifier.finish());
    assertThat(asked).hasValue(1);
  }
}
