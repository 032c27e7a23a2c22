package io.s3integrity.cli.contract;

import static java.util.stream.Collectors.joining;

import io.s3integrity.testkit.Algorithm;
import io.s3integrity.testkit.Capability;
import io.s3integrity.testkit.Damage;
import io.s3integrity.testkit.Feature;
import io.s3integrity.testkit.Forgery;
import io.s3integrity.testkit.Mode;
import java.util.Locale;
import java.util.stream.Stream;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads what {@code --without} names, in any case and with any punctuation. */
final class CapabilityNames implements ITypeConverter<Capability> {
  /** An algorithm is named SHA256 too. */
  static String nameOf(Capability capability) {
    return capability == Mode.SHA256 ? "mode:SHA256" : capability.toString();
  }

  @Override
  public Capability convert(String text) {
    return all()
        .filter(each -> letters(nameOf(each)).equals(letters(text)))
        .findFirst()
        .orElseThrow(
            () ->
                new TypeConversionException(
                    "'"
                        + text
                        + "' is none of "
                        + all().map(CapabilityNames::nameOf).collect(joining(", "))));
  }

  private static Stream<Capability> all() {
    return Stream.<Capability[]>of(
            Mode.values(), Algorithm.values(), Feature.values(), Damage.values(), Forgery.values())
        .flatMap(Stream::of);
  }

  private static String letters(String name) {
    return name.toUpperCase(Locale.ROOT).replaceAll("[-_:\\s]", "");
  }
}
