package io.s3integrity.internal.form;

import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.internal.RequestTarget;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What the signer of a form allows. Nothing else protects its fields or its file. Immutable. */
public final class PostPolicy {
  private static final String BUCKET = "bucket";
  private static final Set<String> NEED_NO_CONDITION =
      Set.of(FormFields.POLICY, "x-amz-signature", "file", "awsaccesskeyid", "signature");

  /** The sizes that the file may have, inclusively. */
  public record SizeRange(long min, long max) {
    SizeRange and(SizeRange other) {
      return new SizeRange(
          /* min= */ Math.max(min, other.min), /* max= */ Math.min(max, other.max));
    }
  }

  private final Instant expiration;
  private final List<PolicyCondition> conditions;

  private PostPolicy(Instant expiration, List<PolicyCondition> conditions) {
    this.expiration = expiration;
    this.conditions = conditions;
  }

  /** Reads the text of the field {@code policy}. */
  public static PostPolicy parse(String base64) throws RequestRefusedException {
    if (!(JsonParser.parse(decode(base64)) instanceof Json.Members document)
        || !document.byName().keySet().equals(Set.of("expiration", "conditions"))) {
      throw FormErrors.invalidPolicy("Policy must have exactly 'expiration' and 'conditions'.");
    }
    Map<String, Json> members = document.byName();
    if (!(members.get("expiration") instanceof Json.Quoted time)
        || !(members.get("conditions") instanceof Json.Array list)) {
      throw FormErrors.invalidPolicy("'expiration' must be a string, and 'conditions' a list.");
    }
    List<PolicyCondition> conditions = new ArrayList<>();
    for (Json each : list.items()) {
      conditions.add(PolicyCondition.of(each));
    }
    var policy = new PostPolicy(instant(time.text()), conditions);
    if (policy.sizeRange().filter(range -> range.min() > range.max()).isPresent()) {
      throw FormErrors.invalidPolicy("No size lies within the content-length-range.");
    }
    return policy;
  }

  private static String decode(String base64) throws RequestRefusedException {
    if (base64.length() > FormFields.MAX_LENGTH) {
      throw FormErrors.fieldsTooLong();
    }
    try {
      // Some encoders break their lines.
      byte[] bytes = Base64.getDecoder().decode(base64.replace("\r", "").replace("\n", ""));
      return RequestTarget.asUtf8(bytes)
          .orElseThrow(() -> FormErrors.invalidPolicy("Policy is not UTF-8."));
    } catch (IllegalArgumentException notBase64) {
      throw FormErrors.invalidPolicy("Invalid 'Base64' encoding.");
    }
  }

  private static Instant instant(String text) throws RequestRefusedException {
    try {
      return Instant.parse(text);
    } catch (DateTimeException unreadable) {
      throw FormErrors.invalidPolicy("Invalid 'expiration' value: '" + text + "'");
    }
  }

  /** Refuses a form after its expiration, or after an earlier end that its signature has. */
  public void checkTime(Instant now, Optional<Instant> endOfSignature)
      throws RequestRefusedException {
    if (now.isAfter(expiration) || endOfSignature.filter(now::isAfter).isPresent()) {
      throw FormErrors.deniedByPolicy("Policy expired.");
    }
  }

  /**
   * Tests each condition but the file's size, and that each field has one.
   *
   * @param bucket the one that the request is addressed to
   */
  public void checkFields(String bucket, FormFields fields) throws RequestRefusedException {
    Set<String> covered = new HashSet<>(NEED_NO_CONDITION);
    for (PolicyCondition condition : conditions) {
      if (!condition.holds(name -> name.equals(BUCKET) ? Optional.of(bucket) : fields.get(name))) {
        throw FormErrors.deniedByPolicy("Policy Condition failed: " + condition);
      }
      condition.field().ifPresent(covered::add);
    }
    List<String> extra = new ArrayList<>(fields.asMap().keySet());
    if (!fields.has(BUCKET)) {
      extra.add(BUCKET);
    }
    extra.removeIf(name -> covered.contains(name) || FormFields.isIgnored(name));
    if (!extra.isEmpty()) {
      throw FormErrors.deniedByPolicy("Extra input fields: " + String.join(", ", extra));
    }
  }

  public Optional<SizeRange> sizeRange() {
    return conditions.stream().flatMap(each -> each.range().stream()).reduce(SizeRange::and);
  }
}
