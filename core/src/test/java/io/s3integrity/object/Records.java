package io.s3integrity.object;

import static io.s3integrity.ChecksumAlgorithm.CRC32;

import io.s3integrity.Checksum;
import io.s3integrity.ETag;
import io.s3integrity.Oracles;
import io.s3integrity.testing.Bytes;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The objects "hello" and, in two parts, "helloworld". */
final class Records {
  static final List<Long> SIZES = List.of(5L, 5L);
  static final List<Checksum> PART_CRCS =
      List.of(Checksum.parse(CRC32, "NhCmhg=="), Checksum.parse(CRC32, "OncRQw=="));
  static final ETag MULTIPART_ETAG = ETag.parse("065947336a2f2a95ba8899f3675c3be6-2");

  static final IntegrityRecord SINGLE =
      IntegrityRecord.of(
          ETag.parse("5d41402abc4b2a76b9719d911017c592"), 5, Optional.of(PART_CRCS.get(0)));
  static final IntegrityRecord COMPOSITE =
      IntegrityRecord.ofParts(
          MULTIPART_ETAG, Optional.of(Checksum.parse(CRC32, "wpn7tg==-2")), SIZES, PART_CRCS);
  static final IntegrityRecord FULL =
      IntegrityRecord.ofParts(
          MULTIPART_ETAG, Optional.of(Checksum.parse(CRC32, "+esgrQ==")), SIZES, PART_CRCS);
  static final IntegrityRecord EMPTY =
      IntegrityRecord.of(ETag.parse("d41d8cd98f00b204e9800998ecf8427e"), 0, Optional.empty());
  static final IntegrityRecord ONE_PART =
      IntegrityRecord.ofParts(
          ETag.parse("62109206880d38a4010a98e11243924a-1"),
          Optional.of(Oracles.composite(CRC32, List.of(Bytes.wire("hello")))),
          List.of(5L),
          PART_CRCS.subList(0, 1));

  private Records() {}

  static IntegrityRecord named(String name) {
    return Map.of(
            "single",
            SINGLE,
            "composite",
            COMPOSITE,
            "full",
            FULL,
            "empty",
            EMPTY,
            "onePart",
            ONE_PART)
        .get(name);
  }
}
