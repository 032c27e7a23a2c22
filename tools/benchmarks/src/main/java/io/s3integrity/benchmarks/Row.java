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

    Trial small = upload.with("size", 1 << 10);
    rows.add(new Row("Netty, unsigned", small, "by hand", small.with("byHand", true)).direct());
    rows.add(
        new Row(
            "Request, unsigned",
            Trial.of("Requests.upload", 15 << 10),
            "JDK MD5",
            Trial.of("Streams.md5Alone", 15 << 10)));
    rows.add(
        new Row(
            "Request through a gate",
            Trial.of("Requests.uploadThroughGate", 1 << 10),
            "the pieces",
            Trial.of("Requests.uploadThroughPieces", 1 << 10)));
    rows.add(
        new Row(
            "Request signature",
            Trial.ofHead("Signatures.verify"),
            "AWS SDK signer",
            Trial.ofHead("Signatures.signWithSdk")));
    rows.addAll(asSent());
    rows.addAll(forms());
    rows.addAll(inLanes());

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

  private static List<Row> asSent() {
    List<Row> rows =
        new ArrayList<>(
            atEachSize("Request as sent", "Requests.uploadAsSent", "decoding", "Requests.upload"));
    for (int size : SIZES) {
      Trial decoding = Trial.of("Pipelines.upload", size);
      rows.add(
          new Row("Netty as sent", decoding.with("asSent", true), "decoding", decoding).direct());
    }
    return rows;
  }

  private static List<Row> forms() {
    List<Row> rows = new ArrayList<>();
    for (String way : List.of("read", "push")) {
      for (int size : SIZES) {
        Trial put = Trial.of("Forms." + way, size);
        String work = way.equals("read") ? "Form, read" : "Form, pushed";
        rows.add(new Row(work, put.with("form", true), "a plain PUT", put));
      }
    }
    return rows;
  }

  private static List<Row> inLanes() {
    List<Row> rows = new ArrayList<>();
    Trial md5 = Trial.of("Hashes.md5", LARGE);
    for (int count : List.of(8, 16, 32)) {
      Trial streams = Trial.of("Hashes.md5InLanes", LARGE).withObjects("streams", count);
      rows.add(new Row("MD5 of " + count + " streams", streams.withFlags(VECTORS), "JDK MD5", md5));
      if (count == 16 && System.getProperty("os.arch").matches("amd64|x86_64")) {
        rows.add(
            new Row(
                "MD5 of 16 streams, UseAVX=2",
                streams.withFlags(VECTORS, "-XX:UseAVX=2"),
                "JDK MD5",
                md5));
      }
    }
    Trial threads = Trial.of("Threads.md5", LARGE).withObjects("streams", 32);
    rows.add(lanesOn("MD5 on 32 pausing threads, CPU time", threads, "JDK MD5"));
    Trial upload = Trial.of("Pipelines.upload", LARGE);
    for (int count : List.of(16, 32)) {
      rows.add(
          lanesOn(
                  "Netty, " + count + " uploads in lanes",
                  upload.withObjects("uploads", count),
                  "lanes off")
              .direct());
    }
    rows.add(lanesOn("Netty, lone upload in lanes", upload, "lanes off").direct());
    rows.add(
        lanesOn(
            "Request, lone upload in shared lanes",
            Trial.of("Requests.upload", LARGE),
            "lanes off"));
    return rows;
  }

  private static Row lanesOn(String work, Trial off, String against) {
    return new Row(work, off.with("lanes", true).withFlags(VECTORS), against, off);
  }

  String title() {
    if (!ours.hasPayload()) {
      return work + " | A head | " + against;
    }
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
