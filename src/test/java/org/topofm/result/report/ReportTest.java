package org.topofm.result.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.input.cohort.source.ClassFolders;
import org.topofm.input.montage.Electrodes;
import org.topofm.support.Browser;
import org.topofm.support.Cli;
import org.topofm.support.Edf;
import org.topofm.support.Tables;
import org.topofm.support.Writers;
import org.w3c.dom.NodeList;

class ReportTest {
  private static final String ODD = "deep-a<b>&c_5%";
  private static final String SCRIPT = "<script>document.title='run'</script>";

  @TempDir static Path folder;

  @BeforeAll
  static void runStudy() {
    List<Path> files =
        ClassFolders.files(
            Writers.cohort(folder.resolve("data"), new SyntheticCohort(12, 10, 2, 0, 1)),
            List.of("edf"));
    double[][] damaged = new SyntheticCohort(1, 10, 2, 0, 7).signals(0);
    Arrays.fill(damaged[2], 0);
    Edf.of(Electrodes.CLINICAL_19, damaged, 128).write(files.get(0));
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
            folder.resolve("c.yaml"),
            "signal: {repair: true}\nmaps: {size: 32}\npipelines: [{name: '"
                + ODD
                + "', deep: activity}, {name: '"
                + ODD.replace("deep", "handcrafted")
                + "', handcrafted: activity}, {handcrafted: [time, katz]}]"),
        "--weights untrained --data",
        manifest,
        "--out",
        folder.resolve("out"));
    Cli.ok("inspect", manifest, "--report", folder.resolve("look/page.html"));
  }

  /** Opens every fold, and asserts that nothing sticks out and that every name stayed text. */
  private static void openWhole(Browser browser, Path page, int width) throws Exception {
    browser.open(page, width);
    browser.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)");
    String wide =
        "[...document.querySelectorAll('body *')].filter(e => e.getBoundingClientRect().right > "
            + width
            + " || e.clientWidth > 0 && e.scrollWidth > e.clientWidth + 1).map(e => e.tagName)";
    assertThat(browser.evaluate(wide).toString()).isEqualTo("[]");
    assertThat(browser.evaluate("[...document.images].every(i => i.naturalWidth > 0)").asBoolean())
        .isTrue();
    assertThat(browser.evaluate("document.querySelectorAll('script, b').length").asInt())
        .isEqualTo(1);
    assertThat(browser.evaluate("document.body.innerText").asText()).contains("<b>case");
  }

  @Test
  void thePagesOpenCleanlyAtBothWidths(@TempDir(cleanup = CleanupMode.NEVER) Path profile)
      throws Exception {
    try (Browser browser = new Browser(profile)) {
      for (int width : new int[] {1280, 400}) {
        openWhole(browser, folder.resolve("look/page.html"), width);
        assertThat(browser.evaluate("document.images.length").asInt()).isEqualTo(3);
        assertThat(browser.evaluate("document.body.innerText").asText())
            .contains("F3 flat 100%", "around its worst moment");

        openWhole(browser, folder.resolve("out/report.html"), width);
        assertThat(2 * browser.evaluate("document.images.length").asInt())
            .isEqualTo(folder.resolve("out/figures").toFile().list().length)
            .isGreaterThan(30);
        assertThat(browser.evaluate("document.body.innerText").asText())
            .contains(SCRIPT, ODD, "untrained network", "never seen", "F3 repaired");
        assertThat(browser.evaluate("document.querySelectorAll('details figure').length").asInt())
            .isEqualTo(2);
        assertThat(
                browser
                    .evaluate(
                        "[...document.querySelectorAll('nav a')].filter(a =>"
                            + " document.querySelector(a.hash)).length")
                    .asInt())
            .isEqualTo(10);
        assertThat(scoresAfterClick(browser)).hasSize(12).isSorted();
        assertThat(scoresAfterClick(browser)).isSortedAccordingTo(Comparator.reverseOrder());
      }
      browser.open(folder.resolve("out/report.html"), 1280);
      assertThat(
              browser
                  .evaluate("document.querySelector('.first img').getBoundingClientRect().bottom")
                  .asInt())
          .isBetween(200, 800);
      assertThat(browser.events("Network.requestWillBeSent"))
          .isNotEmpty()
          .allMatch(event -> event.at("/request/url").asText().matches("(?s)data:.*|file:.*html"));
      assertThat(
              Stream.of("Log.entryAdded", "Runtime.exceptionThrown", "Runtime.consoleAPICalled")
                  .flatMap(name -> browser.events(name).stream()))
          .isEmpty();
    }
  }

  private static List<Double> scoresAfterClick(Browser browser) throws Exception {
    browser.evaluate(
        "[...document.querySelectorAll('th button')].find(b => b.textContent == 'Score').click()");
    List<Double> scores = new ArrayList<>();
    browser
        .evaluate(
            "[...document.querySelectorAll('td[data-name=Score]')].map(td => +td.textContent)")
        .forEach(score -> scores.add(score.asDouble()));
    return scores;
  }

  @Test
  void namesStayTextInSvgAndLatex() throws Exception {
    Map<String, String> names =
        Map.of(
            "roc",
            ODD + " / svm",
            "intervals",
            ODD + " / svm",
            "spectra",
            "<b>case (n = 6)",
            "scalp-activity",
            "<b>case");
    for (Map.Entry<String, String> figure : names.entrySet()) {
      NodeList texts =
          DocumentBuilderFactory.newInstance()
              .newDocumentBuilder()
              .parse(folder.resolve("out/figures/" + figure.getKey() + ".svg").toFile())
              .getElementsByTagName("text");
      assertThat(
              IntStream.range(0, texts.getLength()).mapToObj(i -> texts.item(i).getTextContent()))
          .contains(figure.getValue());
    }
    assertThat(folder.resolve("out/main-table.tex"))
        .content()
        .contains("deep-a\\textless{}b\\textgreater{}\\&c\\_5\\% / svm & 12 &");
    assertThat(Tables.row(folder.resolve("out/main-table.csv"), ODD + " / svm"))
        .containsEntry("n", "12");
  }

  @Test
  void qualityTablesNameTheDeadElectrode() {
    assertThat(Tables.read(folder.resolve("out/quality.csv")))
        .hasSize(12 * 19)
        .filteredOn(row -> !row.get("state").equals("good"))
        .singleElement()
        .satisfies(row -> assertThat(row.values()).contains(SCRIPT, "F3", "repaired", "flat"));
    assertThat(Tables.row(folder.resolve("look/quality.csv"), SCRIPT, "F3"))
        .containsEntry("state", "flat")
        .containsEntry("rejected", "1.0")
        .containsEntry("segments_left_out", "1.0");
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
            "signal: {repair: true}\n"
                + "pipelines: [{name: other, handcrafted: activity}]\n"
                + "controls: []"),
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
