package io.s3integrity.testkit.internal.plan;

import io.s3integrity.testkit.Capability;
import io.s3integrity.testkit.Damage;
import io.s3integrity.testkit.Feature;
import io.s3integrity.testkit.Mode;
import io.s3integrity.testkit.internal.judge.Scenario;
import io.s3integrity.testkit.internal.plan.Clause.Family;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The tests of what follows an upload. Users keep their names in baselines, so none may change. */
public final class ScenarioClauses {
  private static final String OBJECT = "an object";
  private static final String MULTIPART_OBJECT = "a multipart object";

  /** One of the planner's ways to choose the uploads that a scenario begins with. */
  private interface Uploads {
    Optional<Plan> plan(ScenarioPlanner planner);
  }

  private final List<Clause> clauses = new ArrayList<>();

  private ScenarioClauses() {}

  public static List<Clause> all() {
    var list = new ScenarioClauses();
    list.addMultipart();
    list.addReads();
    list.addCopies();
    list.addConditions();
    list.addRefusals();
    list.addForms();
    return list.clauses;
  }

  private void addMultipart() {
    add(
        "stores a plain multipart upload",
        Scenario.STORE_PARTS,
        ScenarioPlanner::plainParts,
        Feature.MULTIPART);
    add(
        "stores a multipart upload of one part",
        Scenario.STORE_PARTS,
        ScenarioPlanner::onePartOfEveryKind,
        Feature.MULTIPART);
    add(
        "describes a part in UploadPart",
        Scenario.UPLOAD_PART,
        ScenarioPlanner::looseParts,
        Feature.MULTIPART);
    add(
        "describes parts in ListParts",
        Scenario.LIST_PARTS,
        ScenarioPlanner::looseParts,
        Feature.LIST_PARTS,
        Feature.MULTIPART);
    add(
        "answers a repeated Complete",
        Scenario.REPEATED_COMPLETE,
        ScenarioPlanner::onePart,
        Feature.REPEATED_COMPLETE,
        Feature.MULTIPART);
  }

  private void addReads() {
    addForBoth(new Family("describes ", " in HeadObject"), Scenario.HEAD, Feature.HEAD_OBJECT);
    addForBoth(
        new Family("describes ", " in GetObjectAttributes"),
        Scenario.ATTRIBUTES,
        Feature.OBJECT_ATTRIBUTES);
    addForBoth(new Family("reads a range of ", ""), Scenario.RANGE, Feature.RANGES);
    add(
        "reads a range that covers an object",
        Scenario.WHOLE_RANGE,
        ScenarioPlanner::objects,
        Feature.RANGES);
    add(
        "refuses a range past the end",
        Scenario.RANGE_PAST_END,
        ScenarioPlanner::plainObjects,
        Feature.RANGES);
    addForBoth(new Family("reads ", " by part number"), Scenario.PART_NUMBER, Feature.PART_READS);
    add(
        "refuses a part number past the last",
        Scenario.PART_NUMBER_PAST_END,
        ScenarioPlanner::onePart,
        Feature.PART_READS,
        Feature.MULTIPART);
  }

  private void addCopies() {
    addForBoth(new Family("copies ", ""), Scenario.COPY, Feature.COPIES);
    add(
        "copies with a new algorithm",
        Scenario.COPY_WITH_ALGORITHM,
        ScenarioPlanner::objects,
        Feature.COPIES,
        Feature.STORED_CHECKSUMS);
    var family = new Family("copies ", " into a part");
    add(
        family,
        OBJECT,
        Scenario.PART_COPY,
        ScenarioPlanner::onePart,
        Feature.PART_COPIES,
        Feature.MULTIPART);
    add(
        family,
        "a range",
        Scenario.PART_COPY_RANGE,
        ScenarioPlanner::onePart,
        Feature.PART_COPIES,
        Feature.MULTIPART);
  }

  private void addConditions() {
    Uploads plain = ScenarioPlanner::plainObjects;
    var reads = new Family("obeys ", " in a read");
    add(reads, "If-Match", Scenario.READ_IF_MATCH, plain, Feature.CONDITIONAL_READS);
    add(reads, "If-None-Match", Scenario.READ_IF_NONE_MATCH, plain, Feature.CONDITIONAL_READS);
    add(
        reads,
        "If-Modified-Since",
        Scenario.READ_IF_MODIFIED_SINCE,
        plain,
        Feature.CONDITIONAL_READS);
    add(
        reads,
        "If-Unmodified-Since",
        Scenario.READ_IF_UNMODIFIED_SINCE,
        plain,
        Feature.CONDITIONAL_READS);
    var sources = new Family("obeys ", " on the source of a copy");
    add(
        sources,
        "If-Match",
        Scenario.COPY_SOURCE_IF_MATCH,
        plain,
        Feature.CONDITIONAL_READS,
        Feature.COPIES);
    add(
        sources,
        "If-None-Match",
        Scenario.COPY_SOURCE_IF_NONE_MATCH,
        plain,
        Feature.CONDITIONAL_READS,
        Feature.COPIES);
    addWrites(
        "If-Match", Scenario.PUT_IF_MATCH, Scenario.COPY_IF_MATCH, Scenario.COMPLETE_IF_MATCH);
    addWrites(
        "If-None-Match",
        Scenario.PUT_IF_NONE_MATCH,
        Scenario.COPY_IF_NONE_MATCH,
        Scenario.COMPLETE_IF_NONE_MATCH);
    add(
        "lets one of two writers win If-None-Match",
        Scenario.RACE,
        plain,
        Feature.CONDITIONAL_WRITES);
  }

  private void addWrites(String condition, Scenario put, Scenario copy, Scenario complete) {
    var family = new Family("obeys " + condition + " in ", "");
    add(family, "PutObject", put, ScenarioPlanner::plainObjects, Feature.CONDITIONAL_WRITES);
    add(
        family,
        "CopyObject",
        copy,
        ScenarioPlanner::plainObjects,
        Feature.CONDITIONAL_WRITES,
        Feature.COPIES);
    add(
        family,
        "Complete",
        complete,
        ScenarioPlanner::plainObjectsIfPartsWork,
        Feature.CONDITIONAL_WRITES,
        Feature.MULTIPART);
  }

  private void addRefusals() {
    var deletes = new Family("refuses DeleteObjects with a wrong ", "");
    add(
        deletes,
        "Content-MD5",
        Scenario.DELETE_WRONG_CONTENT_MD5,
        ScenarioPlanner::plainObjects,
        Feature.DELETE_OBJECTS,
        Damage.WRONG_CONTENT_MD5);
    add(
        deletes,
        "checksum",
        Scenario.DELETE_WRONG_CHECKSUM,
        ScenarioPlanner::checkedObjects,
        Feature.DELETE_OBJECTS,
        Damage.WRONG_CHECKSUM);
    var cuts = new Family("survives an upload that is cut off in ", "");
    for (Mode mode : Mode.values()) {
      add(
          cuts,
          mode.name(),
          Scenario.CUT_OFF,
          planner -> planner.objectsIn(mode),
          Feature.CUT_OFF_UPLOADS,
          mode);
    }
  }

  private void addForms() {
    Uploads plain = ScenarioPlanner::plainObjects;
    add("stores the file of a form", Scenario.FORM, plain, Feature.FORMS);
    var family = new Family("refuses a form with ", "");
    add(
        family,
        "a wrong checksum",
        Scenario.FORM_WRONG_CHECKSUM,
        ScenarioPlanner::checkedObjects,
        Feature.FORMS,
        Damage.WRONG_CHECKSUM);
    add(family, "too large a file", Scenario.FORM_TOO_LARGE, plain, Feature.FORMS);
    add(family, "too small a file", Scenario.FORM_TOO_SMALL, plain, Feature.FORMS);
    add(family, "a wrong signature", Scenario.FORM_MADE_UP_SIGNATURE, plain, Feature.FORMS);
    add(family, "an expired policy", Scenario.FORM_EXPIRED, plain, Feature.FORMS);
    add(family, "a key outside its policy", Scenario.FORM_OTHER_KEY, plain, Feature.FORMS);
  }

  private void addForBoth(Family family, Scenario scenario, Feature feature) {
    add(family, OBJECT, scenario, ScenarioPlanner::objects, feature);
    add(
        family,
        MULTIPART_OBJECT,
        scenario,
        ScenarioPlanner::multipartObjects,
        feature,
        Feature.MULTIPART);
  }

  private void add(String name, Scenario scenario, Uploads uploads, Capability... needs) {
    add(new Family(name, ""), "", scenario, uploads, needs);
  }

  private void add(
      Family family, String variant, Scenario scenario, Uploads uploads, Capability... needs) {
    clauses.add(
        new Clause(
            family,
            variant,
            List.of(needs),
            scenario.isForged(),
            planner ->
                uploads.plan(new ScenarioPlanner(planner.settings(), planner.survey(), scenario))));
  }
}
