package io.s3integrity.cli.values;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ChecksumType;
import io.s3integrity.ETag;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads values as people paste them from JSON, XML, headers and web pages. */
public final class PastedValues {
  private static final Pattern QUOTE =
      Pattern.compile(
          "(?i)&(?:amp;)?(?:quot|#34|#x22);|%22|[\\\\\"'`\\u2018\\u2019\\u201C\\u201D]");
  private static final Pattern JSON_ESCAPE = Pattern.compile("(?i)\\\\u(\\p{XDigit}{4})");
  private static final Pattern PADDING =
      Pattern.compile("^[\\h\\v\\uFEFF\\u200B]+|[\\h\\v\\u200B,]+$");

  private PastedValues() {}

  static String clean(String text) {
    String unescaped =
        JSON_ESCAPE
            .matcher(text)
            .replaceAll(
                escape ->
                    Matcher.quoteReplacement(
                        Character.toString(Integer.parseInt(escape.group(1), 16))));
    return PADDING.matcher(QUOTE.matcher(unescaped).replaceAll("")).replaceAll("");
  }

  private static String name(String text) {
    return clean(text).replaceAll("[-_/\\h]", "").toUpperCase(Locale.ROOT);
  }

  public static final class ToAlgorithm implements ITypeConverter<ChecksumAlgorithm> {
    @Override
    public ChecksumAlgorithm convert(String text) {
      return ChecksumAlgorithm.fromName(name(text).replaceFirst("^(XAMZ)?CHECKSUM", ""))
          .orElseThrow(
              () ->
                  new TypeConversionException(
                      "'" + text + "' is none of " + Arrays.toString(ChecksumAlgorithm.values())));
    }
  }

  public static final class ToType implements ITypeConverter<ChecksumType> {
    @Override
    public ChecksumType convert(String text) {
      return switch (name(text)) {
        case "COMPOSITE" -> ChecksumType.COMPOSITE;
        case "FULLOBJECT" -> ChecksumType.FULL_OBJECT;
        default ->
            throw new TypeConversionException(
                "'" + text + "' is neither composite nor full-object");
      };
    }
  }

  public static final class ToETag implements ITypeConverter<ETag> {
    @Override
    public ETag convert(String text) {
      return ETag.tryParse(clean(clean(text).replaceAll("(?i)</?ETag>|^ETag\\h*:|W/", "")))
          .orElseThrow(
              () ->
                  new TypeConversionException(
                      "'" + text + "' is not an ETag: 32 hex digits, and -N for N parts"));
    }
  }

  public static final class ToChecksum implements ITypeConverter<Checksum> {
    @Override
    public Checksum convert(String text) {
      String[] halves = text.split(":", 2);
      if (halves.length < 2) {
        throw new TypeConversionException(
            "'" + text + "' is not ALG:VALUE, such as CRC32:y/Q5Jg==");
      }
      ChecksumAlgorithm algorithm = new ToAlgorithm().convert(halves[0]);
      String value = clean(halves[1]);
      // A double click selects base64 without its padding.
      return Stream.of("", "=", "==")
          .flatMap(
              padding ->
                  StatedDigests.parseChecksum(algorithm, value.replaceFirst("(?=-|$)", padding))
                      .stream())
          .findFirst()
          .orElseThrow(
              () ->
                  new TypeConversionException(
                      "'" + value + "' is not a " + algorithm + " value in base64 or hex"));
    }
  }
}
