package io.s3integrity.cli;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ChecksumType;
import io.s3integrity.ETag;
import io.s3integrity.file.FileHasher;
import io.s3integrity.file.MultipartDigests;
import io.s3integrity.file.PartSizeSearch;
import io.s3integrity.multipart.Merge;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.VerifiedPayload;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Function;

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
    if (!checksum.algorithm().multipartTypes().contains(ChecksumType.COMPOSITE)) {
      return whole(target);
    }
    return givenPartSize.isPresent()
        ? wholeOrInParts(target, givenPartSize.getAsLong())
        : whole(target)
            .noting(
                "If the value is a composite whose -N was left out, as in GetObjectAttributes, add the -N or --part-size.");
  }

  /** A value without -N can be either. One pass gives both, so a stream will do. */
  private Outcome wholeOrInParts(Target target, long partSize) throws IOException {
    ChecksumAlgorithm algorithm = target.value().algorithm();
    try (var bar = new ProgressBar(input.streams());
        var in =
            VerifyingInputStream.of(
                input.open(), Expectations.builder().withoutMd5().compute(algorithm).build())) {
      Checksum composite =
          FileHasher.create()
              .withProgress(bar)
              .hashParts(in, partSize, algorithm)
              .checksum(algorithm, ChecksumType.COMPOSITE);
      return composite.toBase64().equals(target.value().toBase64())
          ? new Target(target.name(), composite, target.spelling())
              .compare(composite, cut(partSize))
          : target.compare(in.result().checksum(algorithm).orElseThrow(), "");
    }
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
    PartSizeSearch search = search(target);
    if (search.partSize().isPresent()) {
      return target.compare(target.value(), cut(search.partSize().getAsLong()));
    }
    return new Outcome(
        Main.CANNOT_TELL,
        "cannot tell: no part size fits (%d tried). That does not prove damage; if you know the size, give --part-size."
            .formatted(search.tried().size()));
  }

  private Outcome inGivenParts(Target target, long partSize) throws IOException {
    ChecksumAlgorithm algorithm = target.value().algorithm();
    MultipartDigests digests = input.hashParts(partSize, algorithm);
    List<Checksum> parts = new ArrayList<>();
    digests.parts().forEach(part -> parts.add(part.checksum(algorithm).orElseThrow()));
    // A client that streams learns too late that a full part was the last, and adds an empty one.
    if (digests.size() % partSize == 0
        && target.value().partCount().orElseThrow() == parts.size() + 1) {
      parts.add(Checksum.compute(algorithm, new byte[0]));
    }
    return target.compare(Merge.composite(parts), cut(partSize));
  }

  private PartSizeSearch search(Target target) throws IOException {
    try (var bar = new ProgressBar(input.streams())) {
      return FileHasher.create()
          .withProgress(bar)
          .findPartSize(Path.of(input.name()), target.value());
    }
  }

  private static String cut(long partSize) {
    return " with part size " + Sizes.exact(partSize);
  }
}
