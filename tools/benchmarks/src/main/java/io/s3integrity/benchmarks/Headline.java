package io.s3integrity.benchmarks;

import java.util.List;

/** A row that the chart shows, and its work and baseline in words that need no legend. */
record Headline(Row row, String work, String against) {
  static List<Headline> all() {
    return List.of(
        of("CRC64NVME | 8 MiB | minio-java", "CRC64NVME", "minio-java"),
        of(
            "Netty, 32 uploads in lanes, direct | 8 MiB | lanes off",
            "32 uploads on one event loop, MD5 in lanes",
            "the same without lanes"),
        of(
            "MD5 on 32 pausing threads, CPU time | 8 MiB | JDK MD5",
            "MD5 in lanes on 32 threads, by CPU time",
            "the JDK's MD5"),
        of(
            "Request signature | A head | AWS SDK signer",
            "Verifying a request's signature",
            "the AWS SDK signing it"),
        of(
            "Stream, MD5 + CRC32 | 8 MiB | by hand",
            "A verifying stream, MD5 and CRC32",
            "the JDK's streams, stacked by hand"),
        of(
            "Netty, unsigned, direct | 8 MiB | JDK MD5",
            "A whole upload through Netty",
            "the JDK's MD5 alone"),
        of("CRC64NVME | 8 MiB | aws-crt", "CRC64NVME", "aws-crt's native code"),
        of("XXHASH3 | 8 MiB | aws-crt", "XXHASH3", "aws-crt's native code"));
  }

  private static Headline of(String title, String work, String against) {
    Row row = Row.all().stream().filter(each -> each.title().equals(title)).findAny().orElseThrow();
    return new Headline(row, work, against);
  }
}
