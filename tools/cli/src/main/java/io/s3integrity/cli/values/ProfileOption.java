package io.s3integrity.cli.values;

import io.s3integrity.http.UploadPolicy;
import picocli.CommandLine.Option;

/** The choice of profile, for the commands that check requests. */
public final class ProfileOption {
  @Option(names = "--strict", description = "Refuse whatever S3 refuses.")
  private boolean strict;

  public UploadPolicy policy() {
    return strict ? UploadPolicy.strict() : UploadPolicy.compatible();
  }
}
