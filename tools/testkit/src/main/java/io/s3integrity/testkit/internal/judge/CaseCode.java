package io.s3integrity.testkit.internal.judge;

import static java.util.stream.Collectors.joining;

import io.s3integrity.testkit.Algorithm;
import io.s3integrity.testkit.Damage;
import io.s3integrity.testkit.Forgery;
import io.s3integrity.testkit.Mode;
import io.s3integrity.testkit.internal.wire.Damages;
import io.s3integrity.testkit.internal.wire.Forgeries;
import io.s3integrity.testkit.internal.wire.Modes;
import io.s3integrity.testkit.internal.wire.MultipartKind;
import io.s3integrity.testkit.internal.wire.MultipartSpec;
import io.s3integrity.testkit.internal.wire.ObjectSpec;
import io.s3integrity.testkit.internal.wire.Payload;
import io.s3integrity.testkit.internal.wire.PutSpec;
import io.s3integrity.testkit.internal.wire.ServerResponse;
import io.s3integrity.testkit.internal.wire.UploadShape;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Writes a case as one word that needs no quoting, such as {@code
 * WRONG_TRAILER:STREAMING_HMAC_TRAILER,0,CRC32,trailer}, and reads it back. Users keep these words,
 * so each has to go on meaning the same upload.
 */
public final class CaseCode {
  private static final String IN_PART = "_IN_PART";
  private static final int MAX_SIZE = 6 << 20;
  private static final Pattern UPLOAD =
      Pattern.compile(
          "(?<mode>\\w+),(?<size>\\d{1,7})(,(?<algorithm>[A-Z]\\w+))?(?<trailer>,trailer)?"
              + "(?<unnamed>,unnamed)?(?<md5>,content-md5)?(,chunk=(?<chunk>\\d+))?"
              + "(,seed=(?<seed>\\d+))?");

  private CaseCode() {}

  public static String of(Case sample) {
    if (sample instanceof Case.Damaged damaged) {
      return damaged.upload().damage() + ":" + of(damaged.upload().original());
    }
    if (sample instanceof Case.DamagedPart part) {
      return part.upload().damage() + IN_PART + ":" + of(part.upload().original());
    }
    if (sample instanceof Case.Forged forged) {
      return forged.upload().forgery() + ":" + of(forged.upload().original());
    }
    if (sample instanceof Case.InParts inParts) {
      return of(inParts.upload());
    }
    if (sample instanceof Case.Played played) {
      return played.scenario()
          + ":"
          + (played.object() instanceof MultipartSpec inParts
              ? of(inParts)
              : of((PutSpec) played.object()));
    }
    return "VALID:" + of(((Case.Valid) sample).upload());
  }

  private static String of(MultipartSpec upload) {
    return (upload.kind.fullObject() ? "FULL_OBJECT:" : "MULTIPART:")
        + upload.parts().stream().map(CaseCode::of).collect(joining("+"));
  }

  private static String of(PutSpec upload) {
    UploadShape shape = upload.shape;
    boolean otherChunks =
        Modes.isChunked(shape.mode()) && upload.chunkSize != PutSpec.USUAL_CHUNK_SIZE;
    return shape.mode()
        + ","
        + upload.size()
        + shape.algorithm().map(each -> "," + each).orElse("")
        + (shape.trailer() ? ",trailer" : "")
        + (shape.algorithm().isPresent() && !shape.named() ? ",unnamed" : "")
        + (upload.hasContentMd5() ? ",content-md5" : "")
        + (otherChunks ? ",chunk=" + upload.chunkSize : "")
        + (upload.recipe.seed() > 0 ? ",seed=" + upload.recipe.seed() : "");
  }

  public static Case parse(String code) {
    try {
      String[] ruleAndUploads = code.strip().split(":", 2);
      require(ruleAndUploads.length == 2, "it has no colon");
      String rule = ruleAndUploads[0];
      return Stream.of(Scenario.values()).anyMatch(each -> each.name().equals(rule))
          ? played(Scenario.valueOf(rule), ruleAndUploads[1])
          : caseOf(rule, uploads(ruleAndUploads[1]));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "Not the code of a case: "
              + ServerResponse.printable(code)
              + ": "
              + ServerResponse.printable(
                  String.valueOf(e.getMessage())
                      .replaceFirst("No enum constant .*\\.", "nothing is named ")),
          e);
    }
  }

  private static Case caseOf(String rule, List<PutSpec> uploads) {
    PutSpec first = uploads.get(0);
    if (rule.equals("MULTIPART") || rule.equals("FULL_OBJECT")) {
      require(uploads.size() == 2, "it needs two parts");
      require(first.size() >= PutSpec.MIN_PART_SIZE, "its first part is under 5 MiB");
      return new Case.InParts(inParts(rule, uploads));
    }
    require(uploads.size() == 1, "only a multipart case has several uploads");
    if (rule.equals("VALID")) {
      return new Case.Valid(first);
    }
    if (Stream.of(Forgery.values()).anyMatch(each -> each.name().equals(rule))) {
      require(
          Forgeries.fits(Forgery.valueOf(rule), first.mode()),
          "that forgery is not sent in this mode");
      return new Case.Forged(first, Forgery.valueOf(rule));
    }
    Damage damage = Damage.valueOf(rule.replaceFirst(IN_PART + "$", ""));
    require(Damages.fits(damage, first), "its upload lacks what " + damage + " would change");
    return rule.endsWith(IN_PART)
        ? new Case.DamagedPart(first, damage)
        : new Case.Damaged(first, damage);
  }

  private static Case played(Scenario scenario, String code) {
    String[] typeAndParts = code.split(":", 2);
    ObjectSpec upload =
        typeAndParts.length == 2
            ? inParts(typeAndParts[0], uploads(typeAndParts[1]))
            : upload(code);
    require(scenario.fits(upload), scenario + " cannot begin with this upload");
    return new Case.Played(scenario, upload);
  }

  private static MultipartSpec inParts(String type, List<PutSpec> parts) {
    require(type.matches("MULTIPART|FULL_OBJECT"), "parts follow MULTIPART or FULL_OBJECT");
    require(parts.size() <= 2, "it has more than two parts");
    var kind = new MultipartKind(parts.get(0).algorithm(), type.equals("FULL_OBJECT"));
    require(MultipartKind.ALL.contains(kind), "its algorithm does not have this type");
    require(
        parts.stream().allMatch(part -> part.algorithm().equals(kind.algorithm())),
        "its parts have different algorithms");
    return new MultipartSpec(kind, parts);
  }

  private static List<PutSpec> uploads(String code) {
    return Stream.of(code.split("\\+", -1)).map(CaseCode::upload).toList();
  }

  private static PutSpec upload(String code) {
    Matcher fields = UPLOAD.matcher(code);
    require(fields.matches(), "an upload is MODE,SIZE and then its options in order");
    Optional<Algorithm> algorithm = field(fields, "algorithm").map(Algorithm::valueOf);
    var shape =
        new UploadShape(
            Mode.valueOf(fields.group("mode")),
            algorithm,
            field(fields, "trailer").isPresent(),
            algorithm.isPresent() && field(fields, "unnamed").isEmpty());
    int size = Integer.parseInt(fields.group("size"));
    int seed = field(fields, "seed").map(Integer::parseInt).orElse(0);
    int chunkSize = field(fields, "chunk").map(Integer::parseInt).orElse(PutSpec.USUAL_CHUNK_SIZE);
    require(
        shape.isValid() && size <= MAX_SIZE,
        "it is over 6 MiB, or its trailer does not suit its mode");
    require(
        chunkSize >= PutSpec.MIN_CHUNK_SIZE && chunkSize <= PutSpec.MAX_CHUNK_SIZE,
        "a chunk has from 8 KiB to 1 GiB");
    return new PutSpec(new Payload(size, seed), shape, field(fields, "md5").isPresent(), chunkSize);
  }

  private static Optional<String> field(Matcher fields, String name) {
    return Optional.ofNullable(fields.group(name));
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new IllegalArgumentException(otherwise);
    }
  }
}
