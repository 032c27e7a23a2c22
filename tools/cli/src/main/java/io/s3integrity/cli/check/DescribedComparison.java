package io.s3integrity.cli.check;

import static java.util.stream.Collectors.joining;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ChecksumType;
import io.s3integrity.ETag;
import io.s3integrity.cli.check.bucket.ObjectDescription;
import io.s3integrity.cli.check.bucket.ObjectDescription.Part;
import io.s3integrity.cli.values.FileVerdict;
import io.s3integrity.cli.values.StatedValue;
import io.s3integrity.multipart.Merge;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

/** Compares a file with what the server says of its object. */
final class DescribedComparison {
  private static final int MAX_NAMED_PARTS = 3;

  private final String name;
  private final ObjectDescription object;
  private final List<Long> partSizes;
  private final List<Checksum> checksums;
  private final Optional<ETag> etag;

  private DescribedComparison(String name, ObjectDescription object) {
    this.name = name;
    this.object = object;
    partSizes =
        object.hasAllParts()
            ? object.parts().stream().map(Part::size).toList()
            : List.of(object.size());
    checksums = object.digests().checksums();
    etag = object.digests().etag().filter(each -> each.partCount().orElse(1) == partSizes.size());
  }

  static ComparisonState judge(Path root, ObjectWithFile pair, ObjectDescription object)
      throws IOException {
    String name = pair.object().name();
    if (object.needsParts() && !object.hasAllParts()) {
      var informed =
          new ObjectWithFile(
              pair.object().withDigests(object.digests()), pair.file(), pair.fileSize());
      return new ComparisonState.Open(informed, /* valuesTried= */ 0);
    }
    if (object.digests().canProve() || object.size() == 0) {
      return new ComparisonState.Settled(
          new DescribedComparison(name, object).judge(root.resolve(pair.file())));
    }
    return new ComparisonState.Settled(
        KeyFinding.of(
            name,
            FileVerdict.CANNOT_TELL,
            object.digests().whyNoMd5() + ", and the server gives no checksum"));
  }

  private KeyFinding judge(Path file) throws IOException {
    HashedParts hashed = HashedParts.of(file, partSizes, algorithmsOfWhole(), algorithmsOfParts());
    boolean hasChecksum = checksums.stream().anyMatch(each -> hashed.like(each).equals(each));
    if (object.size() == 0
        || etag.map(each -> hashed.like(each).equals(each)).orElse(hasChecksum)) {
      return KeyFinding.match(name, evenPartSize());
    }
    if (hasChecksum) {
      return KeyFinding.of(
          name,
          FileVerdict.CANNOT_TELL,
          "it has the object's checksum, but not its ETag. Either the server's ETags are no MD5s,"
              + " or it has kept a checksum without verifying it");
    }
    return KeyFinding.of(
        name, FileVerdict.MISMATCH, damagedParts(hashed).orElseGet(() -> difference(hashed)));
  }

  private Set<ChecksumAlgorithm> algorithmsOfWhole() {
    Set<ChecksumAlgorithm> algorithms = EnumSet.noneOf(ChecksumAlgorithm.class);
    checksums.stream()
        .filter(each -> each.type() == ChecksumType.FULL_OBJECT)
        .forEach(each -> algorithms.add(each.algorithm()));
    return algorithms;
  }

  private Set<ChecksumAlgorithm> algorithmsOfParts() {
    Set<ChecksumAlgorithm> algorithms = EnumSet.noneOf(ChecksumAlgorithm.class);
    etag.ifPresent(unused -> algorithms.add(ChecksumAlgorithm.MD5));
    checksums.stream()
        .filter(each -> each.type() == ChecksumType.COMPOSITE || partSizes.size() > 1)
        .forEach(each -> algorithms.add(each.algorithm()));
    return algorithms;
  }

  private OptionalLong evenPartSize() {
    long first = partSizes.get(0);
    int last = partSizes.size() - 1;
    return last > 0
            && first > 0
            && partSizes.get(last) <= first
            && partSizes.subList(0, last).stream().allMatch(size -> size == first)
        ? OptionalLong.of(first)
        : OptionalLong.empty();
  }

  private String difference(HashedParts hashed) {
    String values =
        etag.map(each -> StatedValue.of(each).differsFrom(hashed.like(each)))
            .orElseGet(
                () -> StatedValue.of(checksums.get(0)).differsFrom(hashed.like(checksums.get(0))));
    return values + (partSizes.size() > 1 ? " with the server's part sizes" : "");
  }

  private Optional<String> damagedParts(HashedParts hashed) {
    List<Checksum> stated =
        object.parts().stream().flatMap(part -> part.checksum().stream()).toList();
    if (partSizes.size() == 1 || checksums.stream().noneMatch(each -> addUpTo(stated, each))) {
      return Optional.empty();
    }
    List<Checksum> computed = hashed.ofEachPart(stated.get(0).algorithm());
    List<String> damaged = new ArrayList<>();
    long offset = 0;
    for (int i = 0; i < partSizes.size(); offset += partSizes.get(i++)) {
      if (!computed.get(i).equals(stated.get(i))) {
        long last = offset + partSizes.get(i) - 1;
        damaged.add(
            "part " + object.parts().get(i).number() + " (bytes " + offset + "-" + last + ")");
      }
    }
    int unnamed = damaged.size() - MAX_NAMED_PARTS;
    return Optional.of(
        "the "
            + stated.get(0).algorithm()
            + " differs in "
            + damaged.stream().limit(MAX_NAMED_PARTS).collect(joining(", "))
            + (unnamed > 0 ? " and " + unnamed + " more" : ""));
  }

  /** MinIO gives another part's checksum where the parts' numbers have gaps. */
  private boolean addUpTo(List<Checksum> parts, Checksum whole) {
    if (parts.size() != partSizes.size()
        || !whole.algorithm().multipartTypes().contains(whole.type())
        || !parts.stream()
            .allMatch(
                each -> each.algorithm() == whole.algorithm() && each.partCount().isEmpty())) {
      return false;
    }
    return whole.equals(
        whole.type() == ChecksumType.COMPOSITE
            ? Merge.composite(parts)
            : Merge.fullObject(parts, partSizes));
  }
}
