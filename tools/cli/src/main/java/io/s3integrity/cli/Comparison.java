package io.s3integrity.cli;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ChecksumType;
import io.s3integrity.ETag;
import io.s3integrity.file.FileHasher;
import io.s3integrity.file.MultipartDigests;
import io.s3integrity.file.PartSizeSearch;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.VerifiedPayload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Decides whether content has a given ETag or checksum, and says so in words. */
record Comparison(Input input, OptionalLong givenPartSize) {
  private static final String ETAG_NOTE =
      "The ETag of an object encrypted with SSE-KMS or SSE-C is not an MD5, and matches no file.";

  record Outcome(int status, String text) {
    Outcome noting(String note) {
      return status == Main.OK ? this : new Outcome(status, text + System.lineSeparator() + note);
    }
  }

  /** An ETag is an MD5 in hex, and a multipart one a composite MD5. */
  private record Target(String name, Checksum value, Function<Checksum, Object> spelling) {
    Outcome compare(Checksum actual, String how) {
      return actual.equals(value)
          ? new Outcome(Main.OK, "match: %s %s%s".formatted(name, spelling.apply(value), how))
          : new Outcome(
              Main.REFUSED,
              "MISMATCH: expected %s %s, computed %s%s"
                  .formatted(name, spelling.apply(value), spelling.apply(actual), how));
    }
  }

  Outcome with(ETag etag) throws IOException {
    if (etag.kind() == ETag.Kind.ENCRYPTED) {
      throw new IllegalArgumentException(
          "an S3 ETag has 32 hex digits; for a longer hash use --checksum, as in SHA256:VALUE");
    }
    Checksum md5 = Checksum.fromHex(ChecksumAlgorithm.MD5, etag.toString().split("-", 2)[0]);
    var target =
        new Target(
            "ETag",
            etag.partCount().isPresent() ? md5.asComposite(etag.partCount().getAsInt()) : md5,
            ETag::fromMd5);
    return (etag.partCount().isPresent() ? inParts(target) : whole(target)).noting(ETAG_NOTE);
  }

  Outcome with(Checksum checksum) throws IOException {
    var target = new Target(checksum.algorithm().name(), checksum, value -> value);
    if (checksum.type() == ChecksumType.COMPOSITE) {
      return inParts(target);
    }
    Outcome outcome = whole(target);
    if (outcome.status() == Main.OK
        || !checksum.algorithm().multipartTypes().contains(ChecksumType.COMPOSITE)) {
      return outcome;
    }
    if (givenPartSize.isEmpty() || input.regularFile().isEmpty()) {
      return outcome.noting(
          "If the value is a composite whose -N was left out, as in GetObjectAttributes, add the -N or --part-size.");
    }
    Checksum composite = composite(target, givenPartSize.getAsLong());
    int count = composite.partCount().orElseThrow();
    return checksum.asComposite(count).equals(composite)
        ? new Target(target.name(), composite, target.spelling())
            .compare(composite, cut(givenPartSize.getAsLong()))
        : outcome;
  }

  private Outcome whole(Target target) throws IOException {
    ChecksumAlgorithm algorithm = target.value().algorithm();
    VerifiedPayload payload =
        input.hash(Expectations.builder().withoutMd5().compute(algorithm).build());
    return target.compare(payload.checksum(algorithm).orElseThrow(), "");
  }

  private Outcome inParts(Target target) throws IOException {
    if (target.value().algorithm() == ChecksumAlgorithm.MD5
        && target.value().partCount().orElseThrow() > 1) {
      // A search is taken to try two sizes.
      VectorModule.loadIfItPays(input.sizeHint() * (givenPartSize.isPresent() ? 1 : 2));
    }
    if (givenPartSize.isPresent()) {
      return inGivenParts(target, givenPartSize.getAsLong());
    }
    if (target.value().partCount().orElseThrow() == 1) {
      MultipartDigests one = input.hashParts(Long.MAX_VALUE, target.value().algorithm());
      return target.compare(
          one.checksum(target.value().algorithm(), ChecksumType.COMPOSITE),
          " as one part of " + Sizes.exact(one.size()));
    }
    if (input.regularFile().isEmpty()
        && (input.name().equals("-") || !Files.isRegularFile(Path.of(input.name())))) {
      throw new IllegalArgumentException("a stream can be read only once, so it needs --part-size");
    }
    PartSizeSearch search = search(target, UnaryOperator.identity());
    if (search.partSize().isPresent()) {
      return target.compare(target.value(), cut(search.partSize().getAsLong()));
    }
    return new Outcome(
        Main.CANNOT_TELL,
        "cannot tell: no part size fits (%d tried). That does not prove damage; if you know the size, give --part-size."
            .formatted(search.tried().size()));
  }

  private Outcome inGivenParts(Target target, long partSize) throws IOException {
    Checksum actual = composite(target, partSize);
    // A client that streams can end with an empty part, which only a search tries.
    boolean withEmptyPart =
        actual.partCount().orElseThrow() + 1 == target.value().partCount().orElseThrow()
            && input.regularFile().isPresent()
            && search(target, hasher -> hasher.withPartSizesToTry(List.of(partSize)))
                .partSize()
                .isPresent();
    return target.compare(withEmptyPart ? target.value() : actual, cut(partSize));
  }

  private Checksum composite(Target target, long partSize) throws IOException {
    ChecksumAlgorithm algorithm = target.value().algorithm();
    return input.hashParts(partSize, algorithm).checksum(algorithm, ChecksumType.COMPOSITE);
  }

  private PartSizeSearch search(Target target, UnaryOperator<FileHasher> setUp) throws IOException {
    Path file = Path.of(input.name());
    try (var bar = new ProgressBar(input.streams())) {
      return setUp.apply(FileHasher.create().withProgress(bar)).findPartSize(file, target.value());
    }
  }

  private static String cut(long partSize) {
    return " with part size " + Sizes.exact(partSize);
  }
}
