package io.s3integrity.call;

import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.internal.Numbers;
import io.s3integrity.internal.header.S3Errors;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntFunction;

/**
 * Which page of parts ListParts or GetObjectAttributes asks for.
 *
 * @param marker the part number after which the page starts
 */
record PartPaging(int marker, int size) {
  private static final int MAX_SIZE = 1000;

  /** The two calls have the same names for these, but for a prefix. */
  static PartPaging of(CallHead head, String prefix) throws InvalidHeaderException {
    return new PartPaging(
        count(head, prefix + "part-number-marker").orElse(0),
        Math.min(count(head, prefix + "max-parts").orElse(MAX_SIZE), MAX_SIZE));
  }

  private static OptionalInt count(CallHead head, String name) throws InvalidHeaderException {
    Optional<String> text = head.headerOrParameter(name).filter(each -> !each.isEmpty());
    if (text.isEmpty()) {
      return OptionalInt.empty();
    }
    long count = Numbers.parse(text.get()).orElse(Long.MAX_VALUE);
    if (count > Integer.MAX_VALUE) {
      throw S3Errors.invalidValue(name, text.get());
    }
    return OptionalInt.of((int) count);
  }

  /** Adds the page's markers, and then what {@code toPart} makes of each part on it. */
  void addPage(ResponseXml xml, Collection<Integer> numbers, IntFunction<ResponseXml> toPart) {
    List<Integer> rest = numbers.stream().filter(number -> number > marker).sorted().toList();
    List<Integer> page = rest.subList(0, Math.min(size, rest.size()));
    xml.add("PartNumberMarker", marker)
        .add("NextPartNumberMarker", page.isEmpty() ? 0 : page.get(page.size() - 1))
        .add("MaxParts", size)
        .add("IsTruncated", size > 0 && rest.size() > size);
    page.forEach(number -> xml.add(toPart.apply(number)));
  }
}
