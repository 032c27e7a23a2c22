package io.s3integrity.cli.sum;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.ChecksumType;
import io.s3integrity.ETag;
import io.s3integrity.cli.process.ExitStatus;
import io.s3integrity.cli.process.FailureText;
import io.s3integrity.cli.process.FileArgument;
import io.s3integrity.cli.process.ProgressBar;
import io.s3integrity.cli.process.StandardStreams;
import io.s3integrity.cli.process.VectorModule;
import io.s3integrity.cli.values.PastedValues;
import io.s3integrity.cli.values.Sizes;
import io.s3integrity.file.FileHasher;
import io.s3integrity.file.FileJob;
import io.s3integrity.file.MultipartDigests;
import io.s3integrity.stream.Progress;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.VerifiedPayload;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.apache.commons.io.function.IOSupplier;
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
public final class SumCommand implements Callable<Integer> {
  @Option(
      names = {"-a", "--algorithm"},
      paramLabel = "A",
      split = ",",
      converter = PastedValues.ToAlgorithm.class,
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
      converter = PastedValues.ToType.class,
      description =
          "The type of multipart checksums. As in S3, it is composite unless the algorithm is CRC64NVME.")
  private @Nullable ChecksumType type;

  @Option(names = "--json", description = "Print one JSON object a line.")
  private boolean json;

  @Parameters(paramLabel = "FILE", arity = "1..*", description = "A file, or - for standard input.")
  private List<String> files = new ArrayList<>();

  private record Sums(long size, ETag etag, List<Checksum> checksums) {}

  private final StandardStreams streams;
  private int status = ExitStatus.OK;

  public SumCommand(StandardStreams streams) {
    this.streams = streams;
  }

  @Override
  public Integer call() throws IOException {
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
    List<FileArgument> inputs =
        files.stream().map(file -> new FileArgument(file, streams)).toList();
    if (partSize != null || VectorModule.canFillLanes(inputs.size())) {
      VectorModule.loadIfItPays(FileArgument.totalSizeHint(inputs));
    }
    for (int from = 0, to; from < inputs.size(); from = to) {
      long paths =
          inputs.subList(from, inputs.size()).stream().takeWhile(FileArgument::isPath).count();
      to = from + (int) Math.max(1, paths);
      if (paths > 1) {
        sumTogether(inputs.subList(from, to));
      } else {
        sumAlone(inputs.get(from));
      }
    }
    return status;
  }

  private void sumAlone(FileArgument input) {
    Long size = partSize;
    Expectations.Builder wanted = Expectations.builder();
    algorithms.forEach(wanted::compute);
    report(
        input,
        () ->
            size == null
                ? ofWhole(input.hash(wanted.build()))
                : ofParts(input.hashParts(size, algorithmArray())));
  }

  private void sumTogether(List<FileArgument> inputs) throws IOException {
    Long size = partSize;
    if (size == null) {
      sumTogether(inputs, file -> FileJob.whole(file, algorithmArray()), this::ofWhole);
    } else {
      sumTogether(inputs, file -> FileJob.inParts(file, size, algorithmArray()), this::ofParts);
    }
  }

  private <T> void sumTogether(
      List<FileArgument> inputs, Function<Path, FileJob<T>> toJob, Function<T, Sums> toSums)
      throws IOException {
    OptionalLong total = OptionalLong.of(FileArgument.totalSizeHint(inputs));
    Iterator<FileArgument> inOrder = inputs.iterator();
    try (var bar = new ProgressBar(streams)) {
      FileHasher.create()
          .withProgress(done -> bar.accept(new Progress(done.bytes(), total)))
          .hashAll(
              inputs.stream().map(input -> toJob.apply(Path.of(input.name()))).toList(),
              hashed ->
                  bar.makeWayFor(
                      () -> report(inOrder.next(), () -> toSums.apply(hashed.result()))));
    }
  }

  private void report(FileArgument input, IOSupplier<Sums> sums) {
    try {
      print(input.name(), sums.get());
    } catch (IOException | IllegalArgumentException e) {
      status = streams.fail(input.name() + ": " + FailureText.reason(e));
    }
  }

  private Sums ofWhole(VerifiedPayload payload) {
    return new Sums(
        payload.size(),
        payload.etag(),
        algorithms.stream().map(each -> payload.checksum(each).orElseThrow()).toList());
  }

  private Sums ofParts(MultipartDigests digests) {
    return new Sums(
        digests.size(),
        digests.etag(),
        algorithms.stream().map(each -> digests.checksum(each, typeOf(each))).toList());
  }

  private ChecksumAlgorithm[] algorithmArray() {
    return algorithms.toArray(ChecksumAlgorithm[]::new);
  }

  private ChecksumType typeOf(ChecksumAlgorithm algorithm) {
    return type == null ? algorithm.defaultMultipartType() : type;
  }

  private void print(String file, Sums sums) {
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
    printAsMd5sum(sums.etag().toString(), file);
    checksums.forEach((algorithm, value) -> printAsMd5sum(algorithm + ":" + value, file));
  }

  /**
   * A line with escapes begins with a backslash. Other characters stay, or md5sum -c would fail.
   */
  private void printAsMd5sum(String value, String file) {
    String escaped =
        File.separatorChar == '\\'
            ? file
            : file.replace("\\", "\\\\").replace("\n", "\\n").replace("\r", "\\r");
    String line = (escaped.equals(file) ? "" : "\\") + value + "  " + escaped;
    streams.out().println(streams.outIsTerminal() ? StandardStreams.printable(line) : line);
  }
}
