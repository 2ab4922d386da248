package org.topofm.cli;

import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;
import org.topofm.core.BadInputException;
import org.topofm.core.Installation;
import org.topofm.core.Text;
import org.topofm.network.engine.Backend;
import org.topofm.network.engine.Build;
import org.topofm.network.engine.Host;
import picocli.CommandLine;

/**
 * Tells a checkout's launcher which build a command line needs. It prints the environment variables
 * to set, and nothing if the default build will do or the command will be refused.
 */
public final class BuildQuery {
  /** Set if the process is shown one GPU alone, which is then its number 0. */
  static final String PINNED = "TOPOFM_PINNED_GPU";

  /** With these, LibTorch and glibc do not fetch a step's memory from the system page by page. */
  private static final List<String> KEEP_MEMORY =
      List.of(
          "THP_MEM_ALLOC_ENABLE=1", "MALLOC_TOP_PAD_=67108864", "MALLOC_MMAP_THRESHOLD_=33554432");

  private BuildQuery() {}

  public static void main(String[] arguments) {
    Main.setProperties();
    Host host = Host.here();
    // Parsing takes longer than everything else, and most commands have no need of it.
    if (!host.gpus().isEmpty() || Stream.of(arguments).anyMatch(each -> each.endsWith("torch"))) {
      variables(host, arguments).forEach(System.out::println);
    }
    System.exit(0);
  }

  /** Lines of {@code NAME=VALUE}. */
  static List<String> variables(Host host, String... arguments) {
    try {
      CommandLine.ParseResult parsed =
          Main.parser(arguments).setExpandAtFiles(false).parseArgs(arguments).subcommand();
      if (parsed != null
          && !parsed.isUsageHelpRequested()
          && !parsed.isVersionHelpRequested()
          && parsed.commandSpec().userObject() instanceof NetworkCommand command) {
        return variables(command.request().toFetch(host));
      }
    } catch (CommandLine.ParameterException
        | BadInputException
        | InvalidPathException
        | UncheckedIOException e) {
      LoggerFactory.getLogger("org.topofm")
          .info("The command itself will report: {}", e.getMessage());
    }
    return List.of();
  }

  private static List<String> variables(Backend backend) {
    Build build = backend.build();
    List<String> lines = new ArrayList<>();
    if (build != Build.DEFAULT) {
      lines.addAll(
          List.of(
              "TOPOFM_BUILD=" + build.key(),
              "TOPOFM_PROFILES=" + build.profiles(),
              "TOPOFM_MEGABYTES=" + build.megabytes()));
    }
    if (build == Build.TORCH) {
      KEEP_MEMORY.stream()
          .filter(line -> Installation.variable(Text.split(line, "=").get(0)).isEmpty())
          .forEach(lines::add);
    }
    // ND4J would claim memory on every GPU that it sees.
    if (build == Build.CUDA) {
      lines.addAll(
          List.of("CUDA_VISIBLE_DEVICES=" + backend.gpu().orElseThrow().id(), PINNED + "=1"));
    }
    return lines;
  }
}
