package io.s3integrity;

import com.dynatrace.hash4j.hashing.Hashing;
import io.s3integrity.hash.Crc64Nvme;
import io.s3integrity.hash.Hasher;
import io.s3integrity.internal.hash.Hashers;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.zip.CRC32C;
import org.apache.commons.codec.digest.DigestUtils;

/** S3's checksum algorithms. The constant's name is S3's name for it. */
public enum ChecksumAlgorithm {
  /** CRC-32, as in gzip. The default of the AWS SDKs. */
  CRC32(4),
  /** CRC-32C (Castagnoli). */
  CRC32C(4),
  /** CRC-64/NVME. What S3 computes when an upload has no checksum. */
  CRC64NVME(8),
  /** SHA-1. */
  SHA1(20),
  /** SHA-256. */
  SHA256(32),
  /** SHA-512. */
  SHA512(64),
  /** MD5. Its header, {@code x-amz-checksum-md5}, is separate from {@code Content-MD5}. */
  MD5(16),
  /** XXH64 with seed 0. */
  XXHASH64(8),
  /** XXH3, 64 bits, with seed 0. */
  XXHASH3(8),
  /** XXH3, 128 bits, with seed 0. */
  XXHASH128(16);

  private static final List<ChecksumAlgorithm> ALL = List.of(values());

  private final int length;
  private final String headerName;

  ChecksumAlgorithm(int length) {
    this.length = length;
    this.headerName = "x-amz-checksum-" + name().toLowerCase(Locale.ROOT);
  }

  /** Finds an algorithm by its name in any case, such as {@code crc32c}. */
  public static Optional<ChecksumAlgorithm> fromName(String name) {
    return find(ChecksumAlgorithm::name, name);
  }

  /** Finds an algorithm by its header name in any case, such as {@code X-Amz-Checksum-Crc32c}. */
  public static Optional<ChecksumAlgorithm> fromHeaderName(String name) {
    return find(ChecksumAlgorithm::headerName, name);
  }

  private static Optional<ChecksumAlgorithm> find(
      Function<ChecksumAlgorithm, String> names, String name) {
    // The exact spelling is the common one, and far quicker to compare.
    for (ChecksumAlgorithm each : ALL) {
      if (names.apply(each).equals(name)) {
        return Optional.of(each);
      }
    }
    return ALL.stream().filter(each -> names.apply(each).equalsIgnoreCase(name)).findFirst();
  }

  /** Returns the length of a value in bytes. */
  public int length() {
    return length;
  }

  /** Returns the header that carries a value, such as {@code x-amz-checksum-crc32}. */
  public String headerName() {
    return headerName;
  }

  /** Returns the XML element that carries a value, such as {@code ChecksumCRC32}. */
  public String xmlElement() {
    return "Checksum" + name();
  }

  /** Returns the types that a multipart upload may use with this algorithm. */
  public Set<ChecksumType> multipartTypes() {
    return switch (this) {
      case CRC32, CRC32C -> Set.of(ChecksumType.COMPOSITE, ChecksumType.FULL_OBJECT);
      case CRC64NVME -> Set.of(ChecksumType.FULL_OBJECT);
      default -> Set.of(ChecksumType.COMPOSITE);
    };
  }

  /** Returns the type of a multipart upload that names this algorithm and no type. */
  public ChecksumType defaultMultipartType() {
    return this == CRC64NVME ? ChecksumType.FULL_OBJECT : ChecksumType.COMPOSITE;
  }

  /** Starts a hash. {@link Checksum#fromBytes} turns its digest into a value. */
  public Hasher newHasher() {
    return switch (this) {
      case CRC32 -> Hashers.of(new java.util.zip.CRC32(), length);
      case CRC32C -> Hashers.of(new java.util.zip.CRC32C(), length);
      case CRC64NVME -> Hashers.of(new Crc64Nvme(), length);
      case SHA1 -> Hasher.of(DigestUtils.getSha1Digest());
      case SHA256 -> Hasher.of(DigestUtils.getSha256Digest());
      case SHA512 -> Hasher.of(DigestUtils.getSha512Digest());
      case MD5 -> Hasher.of(DigestUtils.getMd5Digest());
      case XXHASH64 -> Hashers.of(Hashing.xxh64().hashStream());
      case XXHASH3 -> Hashers.of(Hashing.xxh3_64().hashStream());
      case XXHASH128 -> Hashers.of(Hashing.xxh3_128().hashStream());
    };
  }
}
