package io.s3integrity.cli;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ChecksumType;
import io.s3integrity.ETag;
import io.s3integrity.file.MultipartDigests;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.VerifiedPayload;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints what S3 would report for local files. */
@Command(
    name = "sum",
    description = "Prints the ETag and checksums that S3 would give each file.",
    exitCodeListHeading = "Exit status:%n",
    exitCodeList = {"0:every file was read", "2:usage or I/O error"},
    sortOptions = false)
final class SumCommand implements Callable<Integer> {
  @Option(
      names = {"-a", "--algorithm"},
      paramLabel = "A",
      split = ",",
      converter = Pasted.ToAlgorithm.class,
      description = "A checksum to print as well: ${COMPLETION-CANDIDATES}.")
  private Set<ChecksumAlgorithm> algorithms = new LinkedHashSet<>();

  @Option(
      names = "--part-size",
      paramLabel = "SIZE",
      converter = Sizes.class,
      description = {"Print the values of a multipart upload with parts of this size.", Sizes.HELP})
  private @Nullable Long partSize;

  @Option(
      names = "--type",
      paramLabel = "composite|full-object",
      converter = Pasted.ToType.class,
      description =
          "The type of multipart checksums. As in S3, it is composite unless the algorithm is CRC64NVME.")
  private @Nullable ChecksumType type;

  @Option(names = "--json", description = "Print one JSON object a line.")
  private boolean json;

  @Parameters(paramLabel = "FILE", arity = "1..*", description = "A file, or - for standard input.")
  private List<String> files = new ArrayList<>();

  private record Sums(long size, ETag etag, List<Checksum> checksums) {}

  private final Streams streams;

  SumCommand(Streams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() {
    if (partSize == null && type == ChecksumType.COMPOSITE) {
      return streams.fail("--type composite needs --part-size");
    }
    for (ChecksumAlgorithm algorithm : algorithms) {
      if (partSize != null && !algorithm.multipartTypes().contains(typeOf(algorithm))) {
        return streams.fail(
            "a multipart "
                + algorithm
                + " can only be "
                + algorithm
                    .defaultMultipartType()
                    .name()
                    .toLowerCase(Locale.ROOT)
                    .replace('_', '-'));
      }
    }
    if (partSize != null) {
      VectorModule.loadIfItPays(
          files.stream().mapToLong(file -> new Input(file, streams).sizeHint()).sum());
    }
    int status = Main.OK;
    for (String file : files) {
      try {
        var input = new Input(file, streams);
        print(file, partSize == null ? whole(input) : inParts(input, partSize));
      } catch (IOException | IllegalArgumentException e) {
        status = streams.fail(file + ": " + Causes.reason(e));
      }
    }
    return status;
  }

  private Sums whole(Input input) throws IOException {
    Expectations.Builder wanted = Expectations.builder();
    algorithms.forEach(wanted::compute);
    VerifiedPayload payload = input.hash(wanted.build());
    return new Sums(
        payload.size(),
        payload.etag(),
        algorithms.stream().map(each -> payload.checksum(each).orElseThrow()).toList());
  }

  private Sums inParts(Input input, long size) throws IOException {
    MultipartDigests digests = input.hashParts(size, algorithms.toArray(ChecksumAlgorithm[]::new));
    return new Sums(
        digests.size(),
        digests.etag(),
        algorithms.stream().map(each -> digests.checksum(each, typeOf(each))).toList());
  }

  private ChecksumType typeOf(ChecksumAlgorithm algorithm) {
    return type == null ? algorithm.defaultMultipartType() : type;
  }

  private void print(String file, Sums sums) throws IOException {
    Map<String, String> checksums = new LinkedHashMap<>();
    sums.checksums().forEach(each -> checksums.put(each.algorithm().name(), each.toString()));
    if (json) {
      Map<String, Object> line = new LinkedHashMap<>();
      line.put("path", file);
      line.put("size", sums.size());
      line.put("etag", sums.etag().toString());
      line.put("checksums", checksums);
      streams.printJson(line);
      return;
    }
    String name = "  " + Streams.printable(file);
    streams.out().println(sums.etag() + name);
    checksums.forEach((algorithm, value) -> streams.out().println(algorithm + ":" + value + name));
  }
}
