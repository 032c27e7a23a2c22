package io.s3integrity.benchmarks;

import java.util.ArrayList;
import java.util.List;

/** Some work of ours, and what it is measured against. */
record Row(String work, Trial ours, String against, Trial peer) {
  private static final int LARGE = 8 << 20;
  private static final List<Integer> SIZES = List.of(1 << 10, 64 << 10, LARGE);
  private static final String VECTORS = "--add-modules=jdk.incubator.vector";

  static List<Row> all() {
    List<Row> rows = new ArrayList<>();
    rows.addAll(atEachSize("CRC64NVME", "Hashes.crc64", "minio-java", "Hashes.crc64Minio"));
    rows.add(large("CRC64NVME", "Hashes.crc64", "minio-java", "Hashes.crc64Minio").direct());
    rows.addAll(atEachSize("CRC64NVME", "Hashes.crc64", "aws-crt", "Hashes.crc64Crt"));
    rows.add(large("XXHASH3", "Hashes.xxh3", "aws-crt", "Hashes.xxh3Crt"));
    rows.addAll(
        atEachSize("Stream, MD5 + CRC64NVME", "Streams.crc64", "JDK MD5", "Streams.md5Alone"));
    rows.addAll(
        atEachSize("Stream, MD5 + CRC32", "Streams.crc32", "by hand", "Streams.crc32ByHand"));
    rows.add(
        large(
            "Stream, MD5 + SHA-256, two threads",
            "Streams.sha256SideBySide",
            "JDK MD5",
            "Streams.md5Alone"));

    List<Row> unsigned = atEachSize("Netty, unsigned", "Pipelines.upload", "JDK MD5", "Hashes.md5");
    unsigned.forEach(row -> rows.add(row.direct()));
    rows.add(unsigned.get(2));
    Trial upload = Trial.of("Pipelines.upload", LARGE);
    var signed =
        new Row(
            "Netty, signed",
            upload.with("signed", true),
            "JDK MD5, SHA-256",
            Trial.of("Hashes.md5ThenSha256", LARGE));
    rows.addAll(List.of(signed.direct(), signed));

    Trial lanes = Trial.of("Hashes.md5InLanes", LARGE);
    Trial md5 = Trial.of("Hashes.md5", LARGE);
    Trial uploads = upload.with("uploads", 16).ofSixteen(VECTORS);
    rows.add(new Row("MD5 of 16 streams", lanes.ofSixteen(VECTORS), "JDK MD5", md5));
    if (System.getProperty("os.arch").matches("amd64|x86_64")) {
      rows.add(
          new Row(
              "MD5 of 16 streams, UseAVX=2",
              lanes.ofSixteen(VECTORS, "-XX:UseAVX=2"),
              "JDK MD5",
              md5));
    }
    rows.add(
        new Row("Netty, 16 uploads in lanes", uploads.with("lanes", true), "lanes off", uploads)
            .direct());
    rows.add(
        new Row(
                "Netty, lone upload in lanes",
                new Trial(
                    upload.method(), upload.with("lanes", true).parameters(), 1, List.of(VECTORS)),
                "lanes off",
                upload)
            .direct());

    Trial tiny = upload.with("chunkSize", 1);
    rows.add(
        new Row("Netty, unsigned", upload.with("size", 10 * LARGE), "a tenth the size", upload)
            .direct());
    rows.add(
        new Row(
                "Netty, 1-byte chunks",
                tiny.with("size", 640 << 10),
                "a tenth the size",
                tiny.with("size", 64 << 10))
            .direct());
    return rows;
  }

  String title() {
    int kib = ours.size() >> 10;
    return work + " | " + (kib < 1024 ? kib + " KiB" : (kib >> 10) + " MiB") + " | " + against;
  }

  private Row direct() {
    return new Row(
        work + ", direct", ours.with("direct", true), against, peer.with("direct", true));
  }

  private static Row large(String work, String ours, String against, String peer) {
    return new Row(work, Trial.of(ours, LARGE), against, Trial.of(peer, LARGE));
  }

  private static List<Row> atEachSize(String work, String ours, String against, String peer) {
    return SIZES.stream()
        .map(size -> new Row(work, Trial.of(ours, size), against, Trial.of(peer, size)))
        .toList();
  }
}
