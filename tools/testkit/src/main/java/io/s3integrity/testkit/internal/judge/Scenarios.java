package io.s3integrity.testkit.internal.judge;

import io.s3integrity.testkit.internal.judge.ConditionalWriteRules.Write;
import io.s3integrity.testkit.internal.judge.Trial.Over;
import io.s3integrity.testkit.internal.wire.MultipartSpec;
import io.s3integrity.testkit.internal.wire.ObjectSpec;
import io.s3integrity.testkit.internal.wire.PutSpec;

/** Finds the rule behind each scenario. */
final class Scenarios {
  private Scenarios() {}

  /** The upload has to {@linkplain Scenario#fits fit}. */
  static void play(Scenario scenario, ObjectSpec upload, Trial trial) throws Over {
    switch (scenario) {
      case STORE_PARTS -> new MultipartRules(trial, (MultipartSpec) upload).storesWhole();
      case REPEATED_COMPLETE -> new MultipartRules(trial, (MultipartSpec) upload).repeatsComplete();
      case UPLOAD_PART -> new DescriptionRules(trial).inUploadPart((MultipartSpec) upload);
      case LIST_PARTS -> new DescriptionRules(trial).inListParts((MultipartSpec) upload);
      case HEAD -> new DescriptionRules(trial).inHead(upload);
      case ATTRIBUTES -> new DescriptionRules(trial).inAttributes(upload);
      case RANGE -> new PartialReadRules(trial, upload).readsRanges();
      case WHOLE_RANGE -> new PartialReadRules(trial, upload).readsAllAsRange();
      case RANGE_PAST_END -> new PartialReadRules(trial, upload).refusesRangePastEnd();
      case PART_NUMBER -> new PartialReadRules(trial, upload).readsParts();
      case PART_NUMBER_PAST_END -> new PartialReadRules(trial, upload).refusesPartPastEnd();
      case COPY -> new CopyObjectRules(trial).copies(upload);
      case COPY_WITH_ALGORITHM -> new CopyObjectRules(trial).copiesWithAlgorithm(upload);
      case PART_COPY -> new CopyObjectRules(trial).copiesIntoPart((MultipartSpec) upload, false);
      case PART_COPY_RANGE ->
          new CopyObjectRules(trial).copiesIntoPart((MultipartSpec) upload, true);
      case READ_IF_MATCH -> new ConditionalReadRules(trial, upload).ifMatch();
      case READ_IF_NONE_MATCH -> new ConditionalReadRules(trial, upload).ifNoneMatch();
      case READ_IF_MODIFIED_SINCE -> new ConditionalReadRules(trial, upload).ifModifiedSince();
      case READ_IF_UNMODIFIED_SINCE -> new ConditionalReadRules(trial, upload).ifUnmodifiedSince();
      case COPY_SOURCE_IF_MATCH -> new CopyObjectRules(trial).ifSource(upload, true);
      case COPY_SOURCE_IF_NONE_MATCH -> new CopyObjectRules(trial).ifSource(upload, false);
      case PUT_IF_MATCH -> new ConditionalWriteRules(trial, upload).ifMatch(Write.PUT);
      case COPY_IF_MATCH -> new ConditionalWriteRules(trial, upload).ifMatch(Write.COPY);
      case COMPLETE_IF_MATCH -> new ConditionalWriteRules(trial, upload).ifMatch(Write.COMPLETE);
      case PUT_IF_NONE_MATCH -> new ConditionalWriteRules(trial, upload).ifNoneMatch(Write.PUT);
      case COPY_IF_NONE_MATCH -> new ConditionalWriteRules(trial, upload).ifNoneMatch(Write.COPY);
      case COMPLETE_IF_NONE_MATCH ->
          new ConditionalWriteRules(trial, upload).ifNoneMatch(Write.COMPLETE);
      case RACE -> new ConditionalWriteRules(trial, upload).letsOneWriterWin();
      case DELETE_WRONG_CONTENT_MD5 -> new DeleteRules(trial, upload).refusesWrongContentMd5();
      case DELETE_WRONG_CHECKSUM -> new DeleteRules(trial, upload).refusesWrongChecksum();
      case CUT_OFF -> new PutRules(trial).survivesCut((PutSpec) upload);
      case FORM -> new PostFormRules(trial, (PutSpec) upload).storesWhole();
      case FORM_WRONG_CHECKSUM -> new PostFormRules(trial, (PutSpec) upload).refusesWrongChecksum();
      case FORM_TOO_LARGE -> new PostFormRules(trial, (PutSpec) upload).refusesLargeFile();
      case FORM_TOO_SMALL -> new PostFormRules(trial, (PutSpec) upload).refusesSmallFile();
      case FORM_MADE_UP_SIGNATURE ->
          new PostFormRules(trial, (PutSpec) upload).refusesWrongSignature();
      case FORM_EXPIRED -> new PostFormRules(trial, (PutSpec) upload).refusesExpiredPolicy();
      case FORM_OTHER_KEY -> new PostFormRules(trial, (PutSpec) upload).refusesOtherKey();
    }
  }
}
