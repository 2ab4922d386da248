package org.topofm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.topofm.input.cohort.source.ClassFolders;

/** Real cmd has a trap that Wine's lacks, so the batch files are read for it. */
class BatchFilesTest {
  private static final Pattern COMMAND =
      Pattern.compile("(?i)for /f .*? in \\(['`](.*)['`]\\) do ");

  /**
   * Inside {@code for /f ('...')}, cmd turns these signs into spaces unless they are quoted or
   * escaped.
   */
  private static boolean mangled(String line) {
    Matcher command = COMMAND.matcher(line);
    return command.find()
        && command.group(1).replaceAll("\"[^\"]*\"|\\^.", "").matches(".*[=,;].*");
  }

  @Test
  void noCommandOfAForLoopLosesASign() throws IOException {
    List<String> lines = new ArrayList<>(Files.readAllLines(Path.of("topofm.cmd")));
    for (Path file : ClassFolders.files(Path.of("src"), List.of("cmd"))) {
      lines.addAll(Files.readAllLines(file));
    }
    assertThat(lines)
        .filteredOn(COMMAND.asPredicate())
        .hasSizeGreaterThan(2)
        .noneMatch(BatchFilesTest::mangled);
  }

  @Test
  void theScanSeesTheTrap() {
    Predicate<String> mangles =
        command -> mangled("for /f \"tokens=1,2\" %%a in ('" + command + "') do set \"A=%%a\"");
    assertThat(mangles)
        .accepts("java -Da=1", "java -cp a;b", "echo \"a\",b")
        .rejects("java \"-Da=1\"", "java -Da^=1 2^>nul");
  }
}
