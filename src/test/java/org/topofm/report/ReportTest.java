package org.topofm.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.cohort.ClassFolders;
import org.topofm.cohort.SyntheticCohort;
import org.topofm.support.Browser;
import org.topofm.support.Cli;
import org.topofm.support.Tables;
import org.topofm.support.Writers;

class ReportTest {
  private static final String SCRIPT = "<script>document.title='run'</script>";

  @TempDir static Path folder;

  @BeforeAll
  static void runStudy() {
    List<Path> files =
        ClassFolders.files(
            Writers.cohort(folder.resolve("data"), new SyntheticCohort(12, 10, 2, 0, 1)),
            List.of("edf"));
    Path manifest =
        Writers.text(
            folder.resolve("m.csv"),
            "path,subject,label\n"
                + IntStream.range(0, 12)
                    .mapToObj(
                        i ->
                            files.get(i)
                                + ","
                                + (i == 0 ? SCRIPT : i == 1 ? "=1+1" : "a-very-long-name".repeat(i))
                                + (i < 6 ? ",<b>case\n" : ",control\n"))
                    .collect(Collectors.joining()));
    Cli.ok(
        "run",
        Writers.text(
            folder.resolve("c.yaml"), "pipelines: [{deep: activity}, {handcrafted: activity}]"),
        "--weights untrained --data",
        manifest,
        "--out",
        folder.resolve("out"));
  }

  @Test
  void thePageOpensCleanlyAtBothWidths(@TempDir(cleanup = CleanupMode.NEVER) Path profile)
      throws Exception {
    try (Browser browser = new Browser(profile)) {
      for (int width : new int[] {1280, 400}) {
        browser.open(folder.resolve("out/report.html"), width);
        browser.evaluate("document.querySelector('details').open = true");
        assertThat(
                browser
                    .evaluate(
                        "[...document.querySelectorAll('body *')].filter(e =>"
                            + " e.getBoundingClientRect().right > "
                            + width
                            + " || e.clientWidth > 0 && e.scrollWidth > e.clientWidth + 1).map(e =>"
                            + " e.tagName)")
                    .toString())
            .isEqualTo("[]");
        assertThat(
                browser
                    .evaluate("[...document.images].filter(i => i.naturalWidth > 0).length")
                    .asInt())
            .isEqualTo(folder.resolve("out/figures").toFile().list().length)
            .isGreaterThan(9);
        assertThat(browser.evaluate("document.querySelectorAll('script, b').length").asInt(-1))
            .isZero();
        assertThat(browser.evaluate("document.body.innerText").asText())
            .contains(SCRIPT, "untrained network", "never seen");
      }
      assertThat(browser.events("Network.requestWillBeSent"))
          .isNotEmpty()
          .allMatch(
              event -> event.at("/request/url").asText().matches("(?s)data:.*|file:.*report.html"));
      assertThat(
              Stream.of("Log.entryAdded", "Runtime.exceptionThrown", "Runtime.consoleAPICalled")
                  .flatMap(name -> browser.events(name).stream()))
          .isEmpty();
    }
  }

  @Test
  void formulaNamesStayTextInSpreadsheets() {
    assertThat(Tables.read(folder.resolve("out/predictions.csv")))
        .extracting(row -> row.get("subject"))
        .contains("'=1+1")
        .doesNotContain("=1+1");
  }

  @Test
  void reportIsRedrawnFromTheSavedResults() throws IOException {
    Path copy =
        Writers.bytes(
                folder.resolve("copy/report.json"),
                Files.readAllBytes(folder.resolve("out/report.json")))
            .getParent();
    Cli.ok("report", copy);
    assertThat(copy.resolve("report.html"))
        .hasSameBinaryContentAs(folder.resolve("out/report.html"));
    Cli.run("report", folder.resolve("data")).refused("report.json");
  }

  @Test
  void compareRepeatsTheStudysOwnPairing() {
    Cli.ok(
        "run",
        Writers.text(
            folder.resolve("d.yaml"),
            "pipelines: [{name: other, handcrafted: activity}]\ncontrols: []"),
        "--data",
        folder.resolve("m.csv"),
        "--out",
        folder.resolve("other"));
    Cli.ok(
        "compare",
        folder.resolve("out"),
        folder.resolve("other"),
        "--out",
        folder.resolve("pair.csv"));
    for (String column : List.of("difference", "low", "p")) {
      assertThat(Tables.number(folder.resolve("pair.csv"), column, "accuracy"))
          .isEqualTo(Tables.number(folder.resolve("out/comparisons.csv"), column, "accuracy"));
    }
  }
}
