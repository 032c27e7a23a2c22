package io.s3integrity.object;

import static io.s3integrity.object.Condition.BOTH_MATCHES;
import static io.s3integrity.object.Condition.DIRECTORY_BUCKET;
import static io.s3integrity.object.Condition.IF_RANGE;
import static io.s3integrity.object.Condition.MATCH_ANY;
import static io.s3integrity.object.Condition.MATCH_TAG;
import static io.s3integrity.object.Condition.MODIFIED_SINCE;
import static io.s3integrity.object.Condition.NONE_MATCH_ANY;
import static io.s3integrity.object.Condition.NONE_MATCH_TAG;
import static io.s3integrity.object.Condition.UNMODIFIED_SINCE;

import java.util.Set;

/** The conditions that each operation evaluates, and those that get a 501. It ignores the rest. */
@SuppressWarnings("ImmutableEnumChecker") // Set.of is immutable.
enum ConditionTable {
  READ(
      Set.of(
          MATCH_TAG,
          MATCH_ANY,
          NONE_MATCH_TAG,
          NONE_MATCH_ANY,
          UNMODIFIED_SINCE,
          MODIFIED_SINCE,
          IF_RANGE),
      Set.of()),
  COPY_SOURCE(
      Set.of(
          MATCH_TAG, MATCH_ANY, NONE_MATCH_TAG, NONE_MATCH_ANY, UNMODIFIED_SINCE, MODIFIED_SINCE),
      Set.of()),
  PUT_OR_COPY(
      Set.of(MATCH_TAG, NONE_MATCH_ANY, UNMODIFIED_SINCE),
      Set.of(MATCH_ANY, NONE_MATCH_TAG, BOTH_MATCHES, DIRECTORY_BUCKET)),
  /** S3's answer to what PutObject refuses is not known here. */
  COMPLETE(Set.of(MATCH_TAG, MATCH_ANY, NONE_MATCH_TAG, NONE_MATCH_ANY), Set.of()),
  DELETE(
      Set.of(MATCH_TAG, MATCH_ANY, NONE_MATCH_TAG, NONE_MATCH_ANY, UNMODIFIED_SINCE),
      Set.of(DIRECTORY_BUCKET)),
  ABORT(Set.of(), Set.of(DIRECTORY_BUCKET));

  private final Set<Condition> evaluated;
  private final Set<Condition> refused;

  ConditionTable(Set<Condition> evaluated, Set<Condition> refused) {
    this.evaluated = evaluated;
    this.refused = refused;
  }

  boolean isOfRead() {
    return this == READ || this == COPY_SOURCE;
  }

  boolean evaluates(Condition condition) {
    return evaluated.contains(condition);
  }

  boolean refuses(Condition condition) {
    return refused.contains(condition);
  }
}
