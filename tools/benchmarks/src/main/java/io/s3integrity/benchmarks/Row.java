package io.s3integrity.benchmarks;

import static io.s3integrity.ChecksumAlgorithm.CRC32;
import static io.s3integrity.ChecksumAlgorithm.CRC64NVME;

import io.s3integrity.ChecksumAlgorithm;
import java.util.ArrayList;
import java.util.List;

/** Some work of ours, and what it is measured against. */
record Row(String work, Trial ours, String against, Trial peer) {
  private static final int LARGE = 8 << 20;
  private static final List<Integer> SIZES = List.of(1 << 10, 64 << 10, LARGE);

  static List<Row> all() {
    List<Row> rows = new ArrayList<>(overSockets());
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
    JmhTrial upload = JmhTrial.of("Pipelines.upload", LARGE);
    var signed =
        new Row(
            "Netty, signed",
            upload.with("signed", true),
            "JDK MD5, SHA-256",
            JmhTrial.of("Hashes.md5ThenSha256", LARGE));
    rows.addAll(List.of(signed.direct(), signed));

    JmhTrial small = upload.with("size", 1 << 10);
    rows.add(new Row("Netty, unsigned", small, "by hand", small.with("byHand", true)).direct());
    rows.add(
        new Row(
            "Request, unsigned",
            JmhTrial.of("Requests.upload", 15 << 10),
            "JDK MD5",
            JmhTrial.of("Streams.md5Alone", 15 << 10)));
    rows.add(
        new Row(
            "Request through a gate",
            JmhTrial.of("Requests.uploadThroughGate", 1 << 10),
            "the pieces",
            JmhTrial.of("Requests.uploadThroughPieces", 1 << 10)));
    rows.add(
        new Row(
            "Request signature",
            JmhTrial.ofHead("Signatures.verify"),
            "AWS SDK signer",
            JmhTrial.ofHead("Signatures.signWithSdk")));
    rows.addAll(asSent());
    rows.addAll(forms());
    rows.addAll(inLanes());

    JmhTrial tiny = upload.with("chunkSize", 1);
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

  private static List<Row> overSockets() {
    List<Row> rows = new ArrayList<>();
    for (String server : List.of("Netty", "Tomcat")) {
      for (int size : SIZES) {
        for (ChecksumAlgorithm trailer : List.of(CRC32, CRC64NVME)) {
          rows.add(
              new Row(
                  server + " over sockets, " + trailer,
                  new SocketTrial(server, /* byHand= */ false, trailer, size),
                  "by hand",
                  new SocketTrial(server, /* byHand= */ true, trailer, size)));
        }
      }
    }
    return rows;
  }

  private static List<Row> asSent() {
    List<Row> rows =
        new ArrayList<>(
            atEachSize("Request as sent", "Requests.uploadAsSent", "decoding", "Requests.upload"));
    for (int size : SIZES) {
      JmhTrial decoding = JmhTrial.of("Pipelines.upload", size);
      rows.add(
          new Row("Netty as sent", decoding.with("asSent", true), "decoding", decoding).direct());
    }
    return rows;
  }

  private static List<Row> forms() {
    List<Row> rows = new ArrayList<>();
    for (String way : List.of("read", "push")) {
      for (int size : SIZES) {
        JmhTrial put = JmhTrial.of("Forms." + way, size);
        String work = way.equals("read") ? "Form, read" : "Form, pushed";
        rows.add(new Row(work, put.with("form", true), "a plain PUT", put));
      }
    }
    return rows;
  }

  private static List<Row> inLanes() {
    List<Row> rows = new ArrayList<>();
    JmhTrial md5 = JmhTrial.of("Hashes.md5", LARGE);
    for (int count : List.of(8, 16, 32)) {
      JmhTrial streams = JmhTrial.of("Hashes.md5InLanes", LARGE).withObjects("streams", count);
      rows.add(
          new Row(
              "MD5 of " + count + " streams", streams.withFlags(Trial.VECTORS), "JDK MD5", md5));
      if (count == 16 && System.getProperty("os.arch").matches("amd64|x86_64")) {
        rows.add(
            new Row(
                "MD5 of 16 streams, UseAVX=2",
                streams.withFlags(Trial.VECTORS, "-XX:UseAVX=2"),
                "JDK MD5",
                md5));
      }
    }
    rows.add(
        new Row(
            "MD5 of 32 streams, 128-bit vectors",
            JmhTrial.of("Hashes.md5InLanes", LARGE)
                .withObjects("streams", 32)
                .withFlags(Trial.VECTORS, "-XX:MaxVectorSize=16"),
            "JDK MD5",
            md5));
    JmhTrial threads = JmhTrial.of("Threads.md5", LARGE).withObjects("streams", 32);
    rows.add(lanesOn("MD5 on 32 pausing threads, CPU time", threads, "JDK MD5"));
    JmhTrial upload = JmhTrial.of("Pipelines.upload", LARGE);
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
            JmhTrial.of("Requests.upload", LARGE),
            "lanes off"));
    return rows;
  }

  private static Row lanesOn(String work, JmhTrial off, String against) {
    return new Row(work, off.with("lanes", true).withFlags(Trial.VECTORS), against, off);
  }

  String title() {
    if (!ours.hasPayload()) {
      return work + " | A head | " + against;
    }
    int kib = ours.size() >> 10;
    return work + " | " + (kib < 1024 ? kib + " KiB" : (kib >> 10) + " MiB") + " | " + against;
  }

  private Row direct() {
    return new Row(work + ", direct", direct(ours), against, direct(peer));
  }

  private static Trial direct(Trial trial) {
    return ((JmhTrial) trial).with("direct", true);
  }

  private static Row large(String work, String ours, String against, String peer) {
    return new Row(work, JmhTrial.of(ours, LARGE), against, JmhTrial.of(peer, LARGE));
  }

  private static List<Row> atEachSize(String work, String ours, String against, String peer) {
    return SIZES.stream()
        .map(size -> new Row(work, JmhTrial.of(ours, size), against, JmhTrial.of(peer, size)))
        .toList();
  }
}
