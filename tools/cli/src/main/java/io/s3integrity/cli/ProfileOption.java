package io.s3integrity.cli;

import io.s3integrity.http.UploadPolicy;
import picocli.CommandLine.Option;

/** The choice of profile, for the commands that check requests. */
final class ProfileOption {
  @Option(names = "--strict", description = "Refuse whatever S3 refuses.")
  private boolean strict;

  UploadPolicy policy() {
    return strict ? UploadPolicy.strict() : UploadPolicy.compatible();
  }
}
