package io.s3integrity.cli.process;

/** What the process exits with. */
public final class ExitStatus {
  public static final int OK = 0;
  public static final int REFUSED = 1;
  public static final int USAGE_OR_IO = 2;
  public static final int CANNOT_TELL = 3;

  private ExitStatus() {}
}
