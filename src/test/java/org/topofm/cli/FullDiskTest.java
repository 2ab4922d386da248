package org.topofm.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.study.config.ConfigReader;
import org.topofm.support.Cli;
import org.topofm.support.Tables;
import org.topofm.support.Writers;

/** A limit on the size of files makes writes fail as a full disk does. */
@EnabledOnOs(OS.LINUX)
class FullDiskTest {
  @TempDir Path folder;

  private static Process start(String limit, String javaOption, Object... parts)
      throws IOException {
    List<String> command = new ArrayList<>(List.of("sh", "-c", limit, "sh"));
    command.addAll(Cli.process(javaOption, Main.class, parts).command());
    return new ProcessBuilder(command).start();
  }

  private static String text(InputStream stream) throws IOException {
    return new String(stream.readAllBytes(), UTF_8);
  }

  @Test
  void failedWriteNamesTheFileAndLeavesNothing() throws Exception {
    Path data = Writers.cohort(folder.resolve("data"), new SyntheticCohort(2, 200, 0, 0, 1));
    Process process =
        start(
            "ulimit -f 100; exec \"$@\"",
            "-Xmx1g",
            "features",
            data,
            "--set time --cache none --out",
            folder.resolve("out/f.csv"));
    assertThat(text(process.getErrorStream()))
        .contains("f.csv: cannot be written", "Fix: free disk space")
        .doesNotContain("Exception");
    assertThat(process.waitFor()).isEqualTo(1);
    assertThat(folder.resolve("out")).isEmptyDirectory();
  }

  @Test
  void fullStandardOutputIsAnError() throws Exception {
    Process process = start("exec \"$@\" >/dev/full", "-Xmx1g", "configs gabor");
    assertThat(text(process.getErrorStream())).contains("standard output cannot be written");
    assertThat(process.waitFor()).isEqualTo(1);
  }

  /**
   * Large pages that the system lacks, and a young generation above the heap, each make the JVM
   * warn.
   */
  @Test
  void jvmWarningsStayOffStandardOutput() throws Exception {
    Process process =
        start(
            "java=$1; shift; exec \"$java\" @src/dist/bin/java.options -XX:+UseLargePages"
                + " -XX:NewSize=512m \"$@\"",
            "-Xmx200m",
            "configs gabor");
    assertThat(text(process.getInputStream())).isEqualTo(ConfigReader.text("gabor"));
    assertThat(text(process.getErrorStream())).contains("warning");
  }

  @Test
  void fullCacheCostsAWarningAndNotTheResult() throws Exception {
    Path data = Writers.cohort(folder.resolve("data"), new SyntheticCohort(2, 200, 0, 0, 1));
    Process process =
        start(
            "ulimit -f 40; exec \"$@\"",
            "-Xmx1g",
            "features",
            data,
            "--set time --per subject --cache",
            folder.resolve("cache"),
            "--out",
            folder.resolve("f.csv"));
    assertThat(text(process.getErrorStream())).containsOnlyOnce("warning: The cache");
    assertThat(process.waitFor()).isZero();
    assertThat(Tables.read(folder.resolve("f.csv"))).hasSize(2);
  }
}
