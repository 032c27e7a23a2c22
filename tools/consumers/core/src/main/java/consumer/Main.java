package consumer;

import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.hash.Md5Lanes;
import io.s3integrity.stream.Digests;
import java.io.IOException;

/** Prints the checksums of standard input, and whether lanes could be used. */
public final class Main {
  private Main() {}

  public static void main(String[] args) throws IOException {
    System.out.println(Digests.of(System.in, ChecksumAlgorithm.values()) + " " + Md5Lanes.status());
  }
}
