package org.topofm.cli;

import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.util.List;
import org.topofm.core.BadInputException;
import org.topofm.core.Groups;
import org.topofm.core.Installation;
import org.topofm.core.UnfinishedException;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code topofm} command. */
@Command(
    name = "topofm",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    scope = CommandLine.ScopeType.INHERIT,
    description =
        "EEG feature maps, ResNet-18 embeddings and a fair comparison with handcrafted features. A"
            + " research tool, not a diagnosis.",
    footer = {
      "%nExamples:",
      "  topofm demo",
      "  topofm run feature-maps --data recordings/ --out out/"
    })
public final class Main {
  private static final List<Class<?>> COMMANDS =
      List.of(
          DemoCommand.class,
          InspectCommand.class,
          FeaturesCommand.class,
          MapsCommand.class,
          EmbedCommand.class,
          RunCommand.class,
          BenchmarkCommand.class,
          ConfigsCommand.class,
          ReportCommand.class,
          CompareCommand.class,
          TrainCommand.class,
          PredictCommand.class,
          FinetuneCommand.class,
          ModelsCommand.class,
          CacheCommand.class,
          DoctorCommand.class,
          ServeCommand.class,
          picocli.AutoComplete.GenerateCompletion.class);

  private Main() {}

  /**
   * The parser of some arguments. Building every command's takes longer than a short command, so it
   * holds only the one that they name, if they name one.
   */
  public static CommandLine parser(String... arguments) {
    CommandLine root = new CommandLine(new Main());
    // The completion script lists all the others.
    Groups.preferring(
            COMMANDS,
            type ->
                arguments.length > 0
                    && type != picocli.AutoComplete.GenerateCompletion.class
                    && type.getAnnotation(Command.class).name().equals(arguments[0]))
        .forEach(root::addSubcommand);
    return root;
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"topofm " + Installation.version()};
    }
  }

  static void setProperties() {
    System.getProperties()
        .putIfAbsent(
            "org.slf4j.simpleLogger.defaultLogLevel",
            Installation.variable("TOPOFM_DEBUG").isPresent() ? "info" : "off");
    System.getProperties().putIfAbsent("java.awt.headless", "true");
    // No flag takes these types, and looking for them slows the start.
    System.getProperties().putIfAbsent("picocli.converters.excludes", "java.sql.*,java.time.*");
    // Java otherwise refuses a password for a proxy's HTTPS tunnel.
    System.getProperties().putIfAbsent("jdk.http.auth.tunneling.disabledSchemes", "");
    // In the torch build JavaCPP would warn that ND4J's version is older, which is known and
    // harmless.
    System.getProperties().putIfAbsent("org.bytedeco.javacpp.logger", "slf4j");
  }

  public static void main(String[] arguments) {
    setProperties();
    PrintWriter err = Consoles.writer(System.err, "stderr");
    StandardOutput out = new StandardOutput();
    int code = run(Consoles.writer(out, "stdout"), err, arguments);
    out.failure()
        .ifPresent(
            why ->
                err.println(
                    "error: standard output cannot be written ("
                        + why
                        + "). Fix: free disk space, or send it elsewhere."));
    System.exit(code == 0 && out.failure().isPresent() ? 1 : code);
  }

  /** Runs a command and returns its exit code: 0 done, 2 bad input or usage, 1 anything else. */
  public static int run(PrintWriter out, PrintWriter err, String... arguments) {
    return execute(parser(arguments), out, err, arguments);
  }

  static int execute(CommandLine parser, PrintWriter out, PrintWriter err, String... arguments) {
    CommandLine line =
        parser
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setUsageHelpAutoWidth(false)
            .setUsageHelpWidth(100)
            .setUsageHelpLongOptionsMaxWidth(28)
            .setExecutionExceptionHandler(
                (failure, command, parsed) ->
                    explain(
                        failure instanceof CommandLine.ExecutionException
                                && failure.getCause() != null
                            ? failure.getCause()
                            : failure,
                        err))
            .setParameterExceptionHandler(
                (failure, given) -> {
                  err.println("error: " + failure.getMessage());
                  CommandLine.UnmatchedArgumentException.printSuggestions(failure, err);
                  err.println(
                      "See '"
                          + failure.getCommandLine().getCommandSpec().qualifiedName()
                          + " --help'.");
                  return 2;
                });
    try {
      return line.execute(arguments);
    } catch (OutOfMemoryError | LinkageError e) {
      return explain(e, err);
    } finally {
      out.flush();
      err.flush();
    }
  }

  private static int explain(Throwable failure, PrintWriter err) {
    if (failure instanceof UnfinishedException) {
      if (failure.getCause() != null) {
        explain(failure.getCause(), err);
      }
      err.println("error: " + failure.getMessage());
      return 1;
    }
    if (Installation.variable("TOPOFM_DEBUG").isPresent()) {
      failure.printStackTrace(err);
    }
    if (failure instanceof InvalidPathException path && path.getInput().contains("?")) {
      // Java on Windows gets its arguments in the system's code page.
      err.println(
          "error: "
              + path.getInput()
              + ": some letters of this name did not reach Java. Fix: rename it, or in Windows'"
              + " region settings switch on 'Use Unicode UTF-8'.");
    } else if (failure instanceof BadInputException
        || failure instanceof UncheckedIOException
        || failure instanceof InvalidPathException) {
      err.println("error: " + failure.getMessage());
    } else if (failure instanceof OutOfMemoryError) {
      err.println(
          "error: out of memory. Fix: use fewer --threads, or raise the heap with"
              + " TOPOFM_JAVA_OPTS=-Xmx16g.");
    } else {
      err.println(
          "error: "
              + failure
              + ". This is a fault in topofm or its installation; TOPOFM_DEBUG=1 shows where.");
    }
    return failure instanceof BadInputException || failure instanceof InvalidPathException ? 2 : 1;
  }
}
