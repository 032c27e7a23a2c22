package io.s3integrity.internal.header;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ChecksumType;
import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.error.S3Error;
import io.s3integrity.internal.Numbers;
import io.s3integrity.internal.S3Limits;
import io.s3integrity.internal.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

/** Reads the values that several operations share, with S3's errors for malformed ones. */
public final class HeaderValues {
  private static final Set<String> NOT_CHECKSUMS =
      Set.of(HeaderNames.CHECKSUM_ALGORITHM, HeaderNames.CHECKSUM_MODE, HeaderNames.CHECKSUM_TYPE);

  private HeaderValues() {}

  public static Checksum contentMd5(String value) throws InvalidHeaderException {
    return plainChecksum(ChecksumAlgorithm.MD5, Text.stripBlanks(value))
        .orElseThrow(
            () ->
                new InvalidHeaderException(
                    S3Error.of(400, "InvalidDigest", "The Content-MD5 you specified was invalid.")
                        .with("Content-MD5", value),
                    HeaderNames.CONTENT_MD5,
                    value));
  }

  /** Reads a checksum that has no {@code -N}. */
  public static Optional<Checksum> plainChecksum(ChecksumAlgorithm algorithm, String text) {
    return Checksum.tryParse(algorithm, text)
        .filter(each -> each.type() == ChecksumType.FULL_OBJECT);
  }

  /** Tells whether a lower-case name is that of a checksum, known to us or not. */
  public static boolean isChecksumHeader(String name) {
    return name.startsWith(HeaderNames.CHECKSUM_PREFIX) && !NOT_CHECKSUMS.contains(name);
  }

  /** Returns the algorithm of each checksum header, refusing one that is unknown. */
  public static List<ChecksumAlgorithm> checksumHeaders(HeaderIndex headers)
      throws InvalidHeaderException {
    List<ChecksumAlgorithm> found = new ArrayList<>();
    for (String name : headers.names()) {
      if (isChecksumHeader(name)) {
        found.add(
            ChecksumAlgorithm.fromHeaderName(name)
                .orElseThrow(
                    () ->
                        headers.invalidRequest(
                            name,
                            "The algorithm type you specified in x-amz-checksum- header is invalid.")));
      }
    }
    return found;
  }

  public static InvalidHeaderException severalChecksums(HeaderIndex headers, String name) {
    return headers.invalidRequest(
        name,
        "Expecting a single x-amz-checksum- header. Multiple checksum Types are not allowed.");
  }

  /** Reads a header whose value names an algorithm. */
  public static Optional<ChecksumAlgorithm> algorithm(HeaderIndex headers, String name)
      throws InvalidHeaderException {
    Optional<String> value = headers.get(name);
    Optional<ChecksumAlgorithm> algorithm = value.flatMap(ChecksumAlgorithm::fromName);
    if (value.isPresent() && algorithm.isEmpty()) {
      List<String> known =
          Arrays.stream(ChecksumAlgorithm.values()).map(Enum::name).sorted().toList();
      throw headers.invalidRequest(
          name,
          "Checksum algorithm provided is unsupported. Please try again with any of the valid types: "
              + known);
    }
    return algorithm;
  }

  /** Reads {@code x-amz-checksum-type}. */
  public static Optional<ChecksumType> checksumType(HeaderIndex headers)
      throws InvalidHeaderException {
    Optional<String> value = headers.get(HeaderNames.CHECKSUM_TYPE);
    Optional<ChecksumType> type = value.flatMap(HeaderValues::checksumTypeNamed);
    if (value.isPresent() && type.isEmpty()) {
      throw headers.invalidValue(HeaderNames.CHECKSUM_TYPE);
    }
    return type;
  }

  public static Optional<ChecksumType> checksumTypeNamed(String name) {
    return Arrays.stream(ChecksumType.values())
        .filter(type -> type.name().equalsIgnoreCase(name))
        .findFirst();
  }

  /** Returns the algorithm that a trailer of this name carries. */
  public static Optional<ChecksumAlgorithm> trailerAlgorithm(String name) {
    return name.equalsIgnoreCase(HeaderNames.CONTENT_MD5)
        ? Optional.of(ChecksumAlgorithm.MD5)
        : ChecksumAlgorithm.fromHeaderName(name);
  }

  /** Reads {@code Content-Length}, whose repeats must be equal. */
  public static OptionalLong contentLength(HeaderIndex headers) throws InvalidHeaderException {
    List<String> values = headers.list(HeaderNames.CONTENT_LENGTH);
    boolean isOneValue =
        !values.isEmpty() && Collections.frequency(values, values.get(0)) == values.size();
    OptionalLong length = isOneValue ? Numbers.parse(values.get(0)) : OptionalLong.empty();
    if (length.isEmpty() && headers.has(HeaderNames.CONTENT_LENGTH)) {
      throw headers.invalidValue(HeaderNames.CONTENT_LENGTH);
    }
    return length;
  }

  /** Reads the {@code partNumber} query parameter. */
  public static int partNumber(String text) throws InvalidHeaderException {
    long number = Numbers.parse(text).orElse(0);
    if (number < 1 || number > S3Limits.MAX_PARTS) {
      throw new InvalidHeaderException(
          S3Errors.invalidArgument(
              "Part number must be an integer between 1 and 10000, inclusive", "partNumber", text),
          "partNumber",
          text);
    }
    return (int) number;
  }
}
