package io.s3integrity.internal.form;

import static java.util.stream.Collectors.joining;

import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.internal.Numbers;
import io.s3integrity.internal.Text;
import io.s3integrity.internal.header.HeaderNames;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * One condition of a policy, in its form with three items.
 *
 * @param operator in lower case
 */
record PolicyCondition(String operator, String first, String second) {
  private static final String EQUALS = "eq";
  private static final String STARTS_WITH = "starts-with";
  private static final String RANGE = "content-length-range";

  static PolicyCondition of(Json json) throws RequestRefusedException {
    if (json instanceof Json.Members members) {
      return ofMember(members.byName());
    }
    if (!(json instanceof Json.Array array) || array.items().size() != 3) {
      throw FormErrors.invalidPolicy("A condition must be an object or a list of three items.");
    }
    List<Json> items = array.items();
    String operator = Text.lowerCase(string(items.get(0)));
    return switch (operator) {
      case EQUALS, STARTS_WITH ->
          new PolicyCondition(operator, string(items.get(1)), string(items.get(2)));
      case RANGE -> new PolicyCondition(operator, bound(items.get(1)), bound(items.get(2)));
      default -> throw FormErrors.invalidPolicy("Unknown operator " + Text.quote(operator) + ".");
    };
  }

  private static PolicyCondition ofMember(Map<String, Json> members)
      throws RequestRefusedException {
    if (members.size() != 1) {
      throw FormErrors.invalidPolicy(
          "Invalid Simple-Condition: Simple-Conditions must have exactly one property specified.");
    }
    Map.Entry<String, Json> member = members.entrySet().iterator().next();
    return new PolicyCondition(EQUALS, "$" + member.getKey(), string(member.getValue()));
  }

  private static String string(Json json) throws RequestRefusedException {
    if (json instanceof Json.Quoted string) {
      return string.text();
    }
    throw FormErrors.invalidPolicy("A condition's names and values must be strings.");
  }

  /** A string that is no number is well-formed to S3, and fails as a condition. */
  private static String bound(Json json) throws RequestRefusedException {
    if (json instanceof Json.Bare number && Numbers.parseCapped(number.text()).isPresent()) {
      return number.text();
    }
    if (json instanceof Json.Quoted string && !Numbers.isNegative(string.text())) {
      return string.text();
    }
    throw FormErrors.invalidPolicy("The bounds of " + RANGE + " must be whole numbers from 0 up.");
  }

  /** Returns the field that it is about, in lower case. */
  Optional<String> field() {
    return !operator.equals(RANGE) && first.startsWith("$")
        ? Optional.of(Text.lowerCase(first.substring(1)))
        : Optional.empty();
  }

  Optional<PostPolicy.SizeRange> range() {
    OptionalLong min = Numbers.parseCapped(first);
    OptionalLong max = Numbers.parseCapped(second);
    return operator.equals(RANGE) && min.isPresent() && max.isPresent()
        ? Optional.of(new PostPolicy.SizeRange(min.getAsLong(), max.getAsLong()))
        : Optional.empty();
  }

  /** A range that can be read holds here, since only the file can break it. */
  boolean holds(Function<String, Optional<String>> values) {
    return field().flatMap(values).filter(this::allows).isPresent() || range().isPresent();
  }

  private boolean allows(String value) {
    if (operator.equals(EQUALS)) {
      return value.equals(second);
    }
    // A browser goes by the last type of a list.
    return field().orElseThrow().equals(HeaderNames.CONTENT_TYPE)
        ? Stream.of(value.split(",", -1))
            .allMatch(item -> Text.stripBlanks(item).startsWith(second))
        : value.startsWith(second);
  }

  /** Writes it as S3's error does. */
  @Override
  public String toString() {
    return Stream.of(operator, first, FormErrors.shown(field().orElse(first), second))
        .collect(joining("\", \"", "[\"", "\"]"));
  }
}
