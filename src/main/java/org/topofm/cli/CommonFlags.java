package org.topofm.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.topofm.core.Installation;
import org.topofm.core.Listener;
import org.topofm.core.Text;
import org.topofm.core.Workers;
import org.topofm.core.cache.DiskStore;
import org.topofm.core.cache.Store;
import org.topofm.table.extract.Workspace;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags of every command that does work. */
final class CommonFlags {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec spec;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads for Java and native code together (default: all cores).")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--cache",
      paramLabel = "DIR",
      description =
          "Where features and embeddings are kept, or none (default: the user's cache folder).")
  private @Nullable Path cache;

  @Option(
      names = {"-q", "--quiet"},
      description = "Show warnings and errors only.")
  private boolean quiet;

  PrintWriter out() {
    return spec.commandLine().getOut();
  }

  /** Prints one formatted line of a command's result. */
  @SuppressWarnings("AnnotateFormatMethod") // The annotation would add a runtime dependency.
  void print(String pattern, Object... values) {
    out().println(Text.format(pattern, values));
  }

  Workers workers() {
    return new Workers(threads);
  }

  Path cacheFolder() {
    return cache != null ? cache : Installation.home().resolve("cache");
  }

  Listener listener() {
    // Java cannot tell whether standard error is a terminal, so the launchers say.
    boolean interactive =
        Boolean.parseBoolean(
                System.getProperty(
                    "topofm.terminal", String.valueOf(CommandLine.Help.Ansi.AUTO.enabled())))
            && !Installation.variable("TERM").orElse("").equals("dumb");
    return new Terminal(spec.commandLine().getErr(), quiet, interactive, System::nanoTime);
  }

  /**
   * A workspace on the disk cache. Under {@code --cache none} it keeps its tables in {@code
   * otherwise}.
   */
  Workspace workspace(Store otherwise) {
    Listener listener = listener();
    Path folder = cacheFolder();
    return new Workspace(
        workers(),
        folder.toString().equals("none") ? otherwise : new DiskStore(folder, listener),
        listener);
  }
}
