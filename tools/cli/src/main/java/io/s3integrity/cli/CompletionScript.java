package io.s3integrity.cli;

import io.s3integrity.cli.process.StandardStreams;
import picocli.AutoComplete;

/** Prints the completion for bash and zsh, which the build puts into the archive. */
final class CompletionScript {
  private CompletionScript() {}

  public static void main(String[] args) {
    StandardStreams streams = StandardStreams.standard();
    streams.out().println(AutoComplete.bash("s3integrity", Main.withSubcommands(streams)));
  }
}
