package io.s3integrity.testkit;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The algorithm and the checksum type that a multipart upload is created with. */
record MultipartKind(Optional<Algorithm> algorithm, boolean fullObject) {
  static final MultipartKind PLAIN = new MultipartKind(Optional.empty(), false);

  /** Those that S3 allows. */
  static final List<MultipartKind> ALL =
      Stream.concat(
              Stream.of(PLAIN),
              Stream.of(Algorithm.values())
                  .flatMap(
                      algorithm ->
                          Stream.of(false, true)
                              .filter(algorithm::allows)
                              .map(full -> new MultipartKind(Optional.of(algorithm), full))))
          .toList();

  Map<String, String> createHeaders() {
    return algorithm
        .map(each -> Map.of("x-amz-checksum-algorithm", each.name(), "x-amz-checksum-type", type()))
        .orElse(Map.of());
  }

  List<Capability> needs() {
    return Stream.<Capability>concat(
            fullObject
                ? Stream.of(Feature.MULTIPART, Feature.FULL_OBJECT_MULTIPART)
                : Stream.of(Feature.MULTIPART),
            algorithm.stream())
        .toList();
  }

  /** Returns those of these forms that a part can have. */
  List<Form> partForms(List<Form> forms) {
    return forms.stream().filter(form -> form.algorithm().equals(algorithm)).toList();
  }

  String checksum() {
    return algorithm.map(each -> each + " " + type()).orElse("without a checksum");
  }

  @Override
  public String toString() {
    return "multipart " + checksum();
  }

  private String type() {
    return fullObject ? "FULL_OBJECT" : "COMPOSITE";
  }
}
