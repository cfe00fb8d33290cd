package io.github.jlann.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.jlann.datasets.BadInputException;
import io.github.jlann.embed.Norm;
import io.github.jlann.embed.TransformType;
import io.github.jlann.eval.internal.engine.Peer;
import io.github.jlann.query.Codes;
import io.github.jlann.query.Metric;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.util.Arrays;
import java.util.logging.Level;
import java.util.logging.Logger;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.TypeConversionException;

/** The entry point. Exits with 0, with 2 for bad input or usage, and with 1 for anything else. */
@Command(
    name = "jlann",
    description = "Nearest-neighbour search on fast Johnson-Lindenstrauss transforms.",
    subcommands = {
      DemoCommand.class,
      BuildCommand.class,
      SearchCommand.class,
      AddCommand.class,
      UpdateCommand.class,
      DeleteCommand.class,
      GetCommand.class,
      ExportCommand.class,
      GraphCommand.class,
      PairsCommand.class,
      InfoCommand.class,
      CheckCommand.class,
      BackupCommand.class,
      RestoreCommand.class,
      CompactCommand.class,
      CalibrateCommand.class,
      UpgradeCommand.class,
      EvalCommand.class,
      EmbedCommand.class,
      PlanCommand.class,
      DistortionCommand.class,
      ConvertCommand.class
    },
    versionProvider = Release.class,
    footer = "%nExample:%n  jlann demo")
final class Main {
  /** Held, because the logging system keeps only weak references to its settings. */
  private static final Logger LUCENE = Logger.getLogger("org.apache.lucene");

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  private Main() {}

  public static void main(String[] args) {
    LUCENE.setLevel(Level.WARNING);
    // System.out would hide a full disk or a closed pipe, and could garble ids.
    PrintWriter out = new PrintWriter(new FileOutputStream(FileDescriptor.out), true, UTF_8);
    int status = run(commandLine().setOut(out), args);
    System.exit(status == ExitCode.OK && out.checkError() ? ExitCode.SOFTWARE : status);
  }

  static CommandLine commandLine() {
    CommandLine command = new CommandLine(new Main()).setExpandAtFiles(false);
    registerNames(command, Metric.class);
    registerNames(command, Codes.class);
    registerNames(command, Norm.class);
    registerNames(command, TransformType.class);
    registerNames(command, Peer.class);
    registerNames(command, SearchCommand.Format.class);
    return command
        .setParameterExceptionHandler((e, arguments) -> refuseUsage(e))
        .setExecutionExceptionHandler((e, failed, parsed) -> explain(e, failed.getErr()));
  }

  static int run(CommandLine command, String... args) {
    try {
      return command.execute(args);
    } catch (OutOfMemoryError e) {
      command
          .getErr()
          .println(
              "jlann: out of memory (" + e.getMessage() + "); allow more with JAVA_OPTS=-Xmx...");
      return ExitCode.SOFTWARE;
    }
  }

  private static <E extends Enum<E>> void registerNames(CommandLine command, Class<E> type) {
    E[] values = type.getEnumConstants();
    command.registerConverter(
        type,
        name ->
            Arrays.stream(values)
                .filter(value -> value.toString().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(
                    () ->
                        new TypeConversionException(
                            "'" + name + "' is not one of " + Arrays.toString(values))));
  }

  private static int refuseUsage(ParameterException e) {
    CommandLine command = e.getCommandLine();
    command.getErr().println("jlann: " + e.getMessage());
    if (command.getParent() == null) {
      command.usage(command.getErr());
    } else {
      command.getErr().println("See 'jlann " + command.getCommandName() + " --help'.");
    }
    return ExitCode.USAGE;
  }

  private static int explain(Exception e, PrintWriter err) {
    if (e instanceof BadInputException || e instanceof IllegalArgumentException) {
      err.println("jlann: " + e.getMessage());
      return ExitCode.USAGE;
    }
    if (e instanceof UncheckedIOException && e.getCause() instanceof IOException cause) {
      return explain(cause, err);
    }
    if (e instanceof IOException) {
      // The class of a subtype is often the only word on what went wrong.
      boolean isPlain =
          e.getClass() == IOException.class || e.getClass() == FileSystemException.class;
      err.println("jlann: " + (isPlain ? e.getMessage() : e));
    } else {
      e.printStackTrace(err);
    }
    return ExitCode.SOFTWARE;
  }
}
