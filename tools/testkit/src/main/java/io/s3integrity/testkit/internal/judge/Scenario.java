package io.s3integrity.testkit.internal.judge;

import io.s3integrity.testkit.internal.wire.MultipartSpec;
import io.s3integrity.testkit.internal.wire.ObjectSpec;
import io.s3integrity.testkit.internal.wire.PutSpec;
import java.util.List;

/**
 * A story of what follows an upload. Its name is in the code of a case, and users keep those, so no
 * name may change.
 */
public enum Scenario {
  STORE_PARTS(Subject.MULTIPART, 0),
  UPLOAD_PART(Subject.LOOSE_PARTS, 0),
  LIST_PARTS(Subject.LOOSE_PARTS, 0),
  HEAD(Subject.ANY, 0),
  ATTRIBUTES(Subject.ANY, 0),
  RANGE(Subject.ANY, 3),
  WHOLE_RANGE(Subject.ANY, 1),
  RANGE_PAST_END(Subject.ANY, 1),
  PART_NUMBER(Subject.ANY, 1),
  PART_NUMBER_PAST_END(Subject.ANY, 1),
  COPY(Subject.ANY, 0),
  COPY_WITH_ALGORITHM(Subject.PUT_WITH_CHECKSUM, 0),
  PART_COPY(Subject.ONE_PART, 1),
  PART_COPY_RANGE(Subject.ONE_PART, 1),
  READ_IF_MATCH(Subject.PUT, 0),
  READ_IF_NONE_MATCH(Subject.PUT, 0),
  READ_IF_MODIFIED_SINCE(Subject.PUT, 0),
  READ_IF_UNMODIFIED_SINCE(Subject.PUT, 0),
  COPY_SOURCE_IF_MATCH(Subject.PUT, 1),
  COPY_SOURCE_IF_NONE_MATCH(Subject.PUT, 1),
  PUT_IF_MATCH(Subject.PUT, 1),
  COPY_IF_MATCH(Subject.PUT, 1),
  COMPLETE_IF_MATCH(Subject.PUT, 1),
  PUT_IF_NONE_MATCH(Subject.PUT, 1),
  COPY_IF_NONE_MATCH(Subject.PUT, 1),
  COMPLETE_IF_NONE_MATCH(Subject.PUT, 1),
  RACE(Subject.PUT, 1),
  REPEATED_COMPLETE(Subject.MULTIPART, 0),
  DELETE_WRONG_CONTENT_MD5(Subject.PUT, 0),
  DELETE_WRONG_CHECKSUM(Subject.PUT_WITH_CHECKSUM, 0),
  // Half of the body then ends inside the payload, whatever the framing.
  CUT_OFF(Subject.PUT, 1024),
  FORM(Subject.PUT, 0),
  FORM_WRONG_CHECKSUM(Subject.PUT_WITH_CHECKSUM, 0),
  // Some servers read an upper bound of 0 as none.
  FORM_TOO_LARGE(Subject.PUT, 2),
  FORM_TOO_SMALL(Subject.PUT, 2),
  FORM_MADE_UP_SIGNATURE(Subject.PUT, 0),
  FORM_EXPIRED(Subject.PUT, 0),
  FORM_OTHER_KEY(Subject.PUT, 0);

  /** The uploads that a scenario can begin with. */
  private enum Subject {
    ANY,
    PUT,
    PUT_WITH_CHECKSUM,
    MULTIPART,
    ONE_PART,
    /** Parts that are never completed, and so can all be small. */
    LOOSE_PARTS
  }

  public final int minSize;
  private final Subject subject;

  Scenario(Subject subject, int minSize) {
    this.subject = subject;
    this.minSize = minSize;
  }

  /** Tells whether a server is likely to have code for each algorithm here. */
  public boolean variesByAlgorithm() {
    return switch (this) {
      case RANGE,
          WHOLE_RANGE,
          PART_NUMBER,
          PART_NUMBER_PAST_END,
          PART_COPY_RANGE,
          REPEATED_COMPLETE ->
          false;
      default -> true;
    };
  }

  /** Tells whether the content passes through code that no other test tries at every size. */
  public boolean variesBySize() {
    return !isForged() && !name().contains("_IF_") && !name().startsWith("DELETE");
  }

  public boolean isForged() {
    return this == FORM_MADE_UP_SIGNATURE || this == FORM_EXPIRED || this == FORM_OTHER_KEY;
  }

  public boolean fits(ObjectSpec upload) {
    List<PutSpec> parts = upload.parts();
    boolean completes = parts.size() == 1 || parts.get(0).size() >= PutSpec.MIN_PART_SIZE;
    return parts.stream().allMatch(part -> part.size() >= Math.min(minSize, 1))
        && upload.size() >= minSize
        && switch (subject) {
          case ANY -> completes;
          case PUT -> upload instanceof PutSpec;
          case PUT_WITH_CHECKSUM -> upload instanceof PutSpec && upload.algorithm().isPresent();
          case MULTIPART -> upload instanceof MultipartSpec && completes;
          case ONE_PART -> upload instanceof MultipartSpec && parts.size() == 1;
          case LOOSE_PARTS -> upload instanceof MultipartSpec;
        };
  }
}
