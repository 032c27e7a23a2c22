package io.s3integrity.cli;

import io.s3integrity.cli.check.CheckCommand;
import io.s3integrity.cli.contract.ContractCommand;
import io.s3integrity.cli.inspect.InspectCommand;
import io.s3integrity.cli.process.FailureText;
import io.s3integrity.cli.process.StandardStreams;
import io.s3integrity.cli.serve.ServeCommand;
import io.s3integrity.cli.sum.SumCommand;
import io.s3integrity.cli.verify.VerifyCommand;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Runs a subcommand, and turns every failure into one line. */
@Command(
    name = "s3integrity",
    description =
        "Checks S3 uploads and servers, and local files against S3's ETags and checksums.",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    scope = CommandLine.ScopeType.INHERIT,
    synopsisSubcommandLabel = "COMMAND")
public final class Main {
  private Main() {}

  /** Exits with the subcommand's status. */
  public static void main(String[] args) {
    StandardStreams streams = StandardStreams.standard();
    // The JVM's own status for an Error is 1, which would read as a verdict.
    Thread.currentThread()
        .setUncaughtExceptionHandler(
            (thread, error) -> System.exit(streams.fail(error.toString())));
    System.exit(run(streams, args));
  }

  static int run(StandardStreams streams, String... args) {
    var command =
        withSubcommands(streams, args)
            .setOut(streams.out())
            .setErr(streams.err())
            // A file's name may begin with @.
            .setExpandAtFiles(false);
    int status =
        command
            .setParameterExceptionHandler(
                (e, unused) ->
                    streams.fail(
                        withoutValues(e)
                            + " (see "
                            + e.getCommandLine().getCommandSpec().qualifiedName()
                            + " --help)"))
            .setExecutionExceptionHandler(
                (e, unused, parsed) -> streams.fail(FailureText.describe(e)))
            .execute(args);
    return streams.out().checkError() ? streams.fail("cannot write to standard output") : status;
  }

  /** Picocli is slow to read a command's options, so a command that is named comes alone. */
  static CommandLine withSubcommands(StandardStreams streams, String... args) {
    List<Object> all =
        List.of(
            new InspectCommand(streams),
            new SumCommand(streams),
            new VerifyCommand(streams),
            new CheckCommand(streams),
            new ServeCommand(streams),
            new ContractCommand(streams));
    var main = new CommandLine(new Main());
    for (Object each : all) {
      if (args.length > 0 && each.getClass().getAnnotation(Command.class).name().equals(args[0])) {
        return main.addSubcommand(each);
      }
    }
    all.forEach(main::addSubcommand);
    return main.addSubcommand(new CommandLine.HelpCommand());
  }

  /** What follows a mistyped option may be a secret. */
  private static String withoutValues(ParameterException e) {
    return e instanceof UnmatchedArgumentException unmatched && unmatched.isUnknownOption()
        ? "Unknown option: '" + unmatched.getUnmatched().get(0).split("=", 2)[0] + "'"
        : String.valueOf(e.getMessage());
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"s3integrity " + Objects.requireNonNullElse(version, "(not packaged)")};
    }
  }
}
