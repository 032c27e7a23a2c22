package io.s3integrity.testkit.internal.wire;

import io.s3integrity.testkit.Algorithm;
import io.s3integrity.testkit.Capability;
import io.s3integrity.testkit.Feature;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The algorithm and the checksum type that a multipart upload is created with. */
public record MultipartKind(Optional<Algorithm> algorithm, boolean fullObject) {
  public static final MultipartKind PLAIN = new MultipartKind(Optional.empty(), false);

  /** Those that S3 allows. */
  public static final List<MultipartKind> ALL =
      Stream.concat(
              Stream.of(PLAIN),
              Stream.of(Algorithm.values())
                  .flatMap(
                      algorithm ->
                          Stream.of(false, true)
                              .filter(full -> allows(algorithm, full))
                              .map(full -> new MultipartKind(Optional.of(algorithm), full))))
          .toList();

  public Map<String, String> createHeaders() {
    return algorithm
        .map(each -> Map.of("x-amz-checksum-algorithm", each.name(), "x-amz-checksum-type", type()))
        .orElse(Map.of());
  }

  public List<Capability> needs() {
    return Stream.<Capability>concat(
            fullObject
                ? Stream.of(Feature.MULTIPART, Feature.FULL_OBJECT_MULTIPART)
                : Stream.of(Feature.MULTIPART),
            algorithm.stream())
        .toList();
  }

  /** Returns those of these shapes that a part can have. */
  public List<UploadShape> partShapes(List<UploadShape> shapes) {
    return shapes.stream().filter(shape -> shape.algorithm().equals(algorithm)).toList();
  }

  public boolean isComposite() {
    return algorithm.isPresent() && !fullObject;
  }

  public String checksum() {
    return algorithm.map(each -> each + " " + type()).orElse("without a checksum");
  }

  @Override
  public String toString() {
    return "multipart " + checksum();
  }

  private static boolean allows(Algorithm algorithm, boolean fullObject) {
    return fullObject ? algorithm.name().startsWith("CRC") : algorithm != Algorithm.CRC64NVME;
  }

  private String type() {
    return fullObject ? "FULL_OBJECT" : "COMPOSITE";
  }
}
