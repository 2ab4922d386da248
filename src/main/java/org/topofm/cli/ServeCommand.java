package org.topofm.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.commons.lang3.concurrent.BasicThreadFactory;
import org.topofm.core.io.Json;
import org.topofm.core.io.Unpacked;
import org.topofm.result.report.ReportFile;
import org.topofm.result.report.TerminalSummary;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/**
 * The process behind the Python package. Each line of standard input is a command's arguments as a
 * JSON array. Its answer is a JSON object a line: one for each {@code message}, and then the exit
 * {@code code} with the {@code output}.
 */
@Command(name = "serve", hidden = true)
final class ServeCommand implements Runnable {
  @Spec private CommandSpec spec;

  private final TransformCommand.Networks networks = new TransformCommand.Networks();

  /** What a finished study printed last. */
  @Command(name = "summary")
  static final class Summary implements Runnable {
    @Spec private CommandSpec spec;
    @Parameters private Path folder;

    @Override
    public void run() {
      TerminalSummary.lines(ReportFile.read(folder)).forEach(spec.commandLine().getOut()::println);
    }
  }

  /** It ends with its input, also in the middle of a command. */
  @Override
  public void run() {
    System.setProperty("topofm.terminal", "false");
    // What a library prints must not pass for an answer.
    System.setOut(System.err);
    ExecutorService worker =
        Executors.newSingleThreadExecutor(new BasicThreadFactory.Builder().daemon(true).build());
    new BufferedReader(new InputStreamReader(System.in, UTF_8))
        .lines()
        .forEach(line -> worker.execute(() -> answer(line)));
  }

  private void answer(String request) {
    StringWriter output = new StringWriter();
    int code = 1;
    try {
      String[] all = Json.parse("the request", request, String[].class);
      Optional<Object> own =
          switch (all[0]) {
            case "transform" -> Optional.of(new TransformCommand(networks));
            case "summary" -> Optional.of(new Summary());
            default -> Optional.empty();
          };
      code =
          Main.execute(
              own.map(CommandLine::new).orElseGet(() -> Main.parser(all)),
              new PrintWriter(output),
              new PrintWriter(new Messages()),
              Arrays.copyOfRange(all, own.isPresent() ? 1 : 0, all.length));
      Unpacked.clear();
    } finally {
      send(Map.of("code", code, "output", output.toString()));
    }
  }

  /** In ASCII, so that no console's code page can change it. */
  private synchronized void send(Map<String, Object> fields) {
    PrintWriter out = spec.commandLine().getOut();
    out.println(Json.ascii(fields));
    out.flush();
  }

  /** Sends what was written between two flushes as one message. */
  private final class Messages extends StringWriter {
    @Override
    public void flush() {
      String text = toString().strip();
      getBuffer().setLength(0);
      if (!text.isEmpty()) {
        send(Map.of("message", text));
      }
    }
  }
}
