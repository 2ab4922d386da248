package org.topofm.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.junit.jupiter.api.condition.OS;
import org.topofm.cli.Main;
import org.topofm.cli.SparkCommand;
import org.topofm.core.Text;
import org.topofm.core.io.Json;
import org.topofm.study.spark.SparkJob;

/** One run of the command line, inside the test's process. */
public record Cli(int code, String out, String err) {
  /** Runs a command. Text is split at spaces, and anything else is one argument. */
  public static Cli run(Object... parts) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int code = Main.run(new PrintWriter(out), new PrintWriter(err), arguments(parts));
    return new Cli(code, out.toString(), err.toString());
  }

  public static void needHadoop() {
    assumeFalse(OS.WINDOWS.isCurrentOs(), "on Windows, Hadoop needs its winutils to write files");
    assumeTrue(
        Runtime.version().feature() <= SparkJob.NEWEST_JAVA,
        "Hadoop 3.3 does not run on this Java; use Java 17");
  }

  /** Runs the Spark job on a local master. */
  public static Cli submit(Object... parts) {
    needHadoop();
    System.setProperty("spark.ui.enabled", "false");
    System.setProperty("spark.driver.host", "127.0.0.1");
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int code = SparkCommand.run(new PrintWriter(out), new PrintWriter(err), arguments(parts));
    return new Cli(code, out.toString(), err.toString());
  }

  public static String[] arguments(Object... parts) {
    return Arrays.stream(parts)
        .flatMap(
            part ->
                part instanceof String text
                    ? Text.split(text, " ").stream()
                    : Stream.of(part.toString()))
        .toArray(String[]::new);
  }

  /** Runs a command that must succeed. */
  public static Cli ok(Object... parts) {
    Cli result = run(parts);
    assertThat(result.code).as(result.err).isZero();
    return result;
  }

  /** Runs a command in a process of its own, without the jars whose names match a pattern. */
  public static Cli without(String jars, Object... parts) throws IOException, InterruptedException {
    UnaryOperator<String> kept =
        all ->
            Text.split(all, File.pathSeparator).stream()
                .filter(entry -> !new File(entry).getName().matches(jars))
                .collect(Collectors.joining(File.pathSeparator));
    Process process =
        withClassPath(process("-Xmx1g", Main.class, parts), kept)
            .redirectErrorStream(false)
            .start();
    String err = IOUtils.toString(process.getErrorStream(), UTF_8);
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new Cli(process.waitFor(), out, err);
  }

  /** A {@link #process} with another class path. */
  public static ProcessBuilder withClassPath(ProcessBuilder builder, UnaryOperator<String> change) {
    String all = System.getProperty("java.class.path");
    return builder.command(
        builder.command().stream()
            .map(part -> part.equals(all) ? change.apply(all) : part)
            .toList());
  }

  /** Starts a main class in a process of its own. */
  public static ProcessBuilder process(String javaOption, Class<?> main, Object... parts) {
    return new ProcessBuilder(
            Stream.concat(
                    Stream.of(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:+UseSerialGC",
                        "-XX:TieredStopAtLevel=1",
                        javaOption,
                        "-cp",
                        System.getProperty("java.class.path"),
                        main.getName()),
                    Arrays.stream(arguments(parts)))
                .toList())
        .redirectErrorStream(true);
  }

  /** Asserts exit 2, with a fix, these words, and no stack trace. */
  public void refused(String... words) {
    assertThat(code).as(err).isEqualTo(2);
    assertThat(err).contains("Fix: ").contains(words).doesNotContain("Exception", "\tat ");
  }

  public JsonNode json() {
    return Json.parse("output", out, JsonNode.class);
  }
}
