package io.s3integrity.benchmarks;

import java.util.List;

/** A row that the chart shows, and its work and baseline in words that need no legend. */
record Headline(Row row, String work, String against) {
  static List<Headline> all() {
    return List.of(
        overSockets("Netty", "CRC32", "the JDK's MD5 and CRC32"),
        overSockets("Netty", "CRC64NVME", "the JDK's MD5 and aws-crt"),
        overSockets("Tomcat", "CRC32", "the JDK's MD5 and CRC32"),
        overSockets("Tomcat", "CRC64NVME", "the JDK's MD5 and aws-crt"),
        of("CRC64NVME | 8 MiB | minio-java", "CRC64NVME", "minio-java"),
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
            "A lone upload through Netty",
            "the JDK's MD5 alone"),
        of("CRC64NVME | 8 MiB | aws-crt", "CRC64NVME", "aws-crt's native code"),
        of("XXHASH3 | 8 MiB | aws-crt", "XXHASH3", "aws-crt's native code"));
  }

  private static Headline overSockets(String server, String trailer, String against) {
    return of(
        server + " over sockets, " + trailer + " | 8 MiB | by hand",
        "32 uploads to " + server + " with " + trailer + ", by CPU time",
        against + ", unchecked");
  }

  private static Headline of(String title, String work, String against) {
    Row row = Row.all().stream().filter(each -> each.title().equals(title)).findAny().orElseThrow();
    return new Headline(row, work, against);
  }
}
