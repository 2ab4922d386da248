package org.topofm.study.control;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.input.cohort.Covariate;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.input.cohort.source.ClassFolders;
import org.topofm.input.montage.Electrodes;
import org.topofm.model.design.Designs;
import org.topofm.model.design.Member;
import org.topofm.result.analysis.ControlFinding;
import org.topofm.study.Studies;
import org.topofm.support.Cli;
import org.topofm.support.Edf;
import org.topofm.support.Writers;

class ConfoundsTest {
  private static final String STUDY = "pipelines: [{handcrafted: time}]\ncontrols: [confounds]";

  @TempDir Path folder;

  private ControlFinding confounds(SyntheticCohort cohort) {
    return Studies.control(Studies.run(folder, STUDY, cohort.cohort(), 2), "confounds");
  }

  private static double left(ControlFinding finding) {
    return Double.parseDouble(finding.finding().replaceFirst(".*? becomes ([\\d.]+) .*", "$1"));
  }

  @Test
  void siteThatMakesTheHeadlineLeavesNothingOfIt() {
    IntPredicate isCase = s -> s < 32 || s >= 72;
    ControlFinding made =
        confounds(
            new SyntheticCohort(80, 10, 0, 0, 1)
                .sites(s -> s / 40, 4)
                .cases(isCase)
                .covariate("sex", s -> s % 2 == 0 ? "f" : "m"));
    assertThat(made.doubt()).isTrue();
    assertThat(made.finding())
        .contains("'batch' predicts the label (sorts 80% of subjects, where chance is 50%)")
        .doesNotContain("sex");
    assertThat(left(made)).isLessThan(0.68);
    assertThat(
            left(
                confounds(
                    new SyntheticCohort(80, 10, 3, 0, 1).sites(s -> s / 40, 1).cases(isCase))))
        .isGreaterThan(0.95);
  }

  @Test
  void numbersDaysAndEmptyCellsAreSeen() {
    SyntheticCohort cohort =
        new SyntheticCohort(60, 5, 1, 0, 1)
            .covariate("age", s -> (s % 2 == 0 ? 9 : 11) + s * 7 % 11 * 0.4)
            .covariate("visit", s -> "2019-03-" + (1 + s % 20))
            .covariate("medication", s -> s % 2 == 0 ? "drug " + s : "")
            .covariate("remark", s -> "note " + s);
    assertThat(confounds(cohort).finding())
        .contains(
            "'age' predicts the label (AUC 0.8",
            "'visit' predicts the label (sorts 100%",
            "'medication'",
            "cannot be told apart")
        .doesNotContain("remark", "2019", "drug");
  }

  @Test
  @Tag("long")
  void manyUnrelatedColumnsRarelyRaiseDoubt() {
    int alarms = 0;
    for (int seed = 0; seed < 100; seed++) {
      Random random = new Random(seed);
      // Ten cases and thirty controls; some have three recordings, and some are in both classes.
      int[] subjects = IntStream.range(0, 56).map(r -> r < 40 ? r : r % 8 * 5).toArray();
      List<Member> members =
          IntStream.range(0, 56)
              .mapToObj(r -> Designs.member(r, subjects[r], "", subjects[r], false))
              .toList();
      List<Covariate> facts = new ArrayList<>();
      for (int levels : new int[] {2, 3, 5, 12, 1000, 1000}) {
        int[] own = random.ints(40, 0, levels).toArray();
        facts.add(
            Covariate.of(
                "c" + facts.size(), Arrays.stream(subjects).mapToDouble(s -> own[s]).toArray()));
      }
      alarms +=
          Math.min(
              1,
              Association.among(
                      facts,
                      Designs.of(
                          List.of("a", "b"),
                          members,
                          IntStream.range(0, 56)
                              .map(r -> subjects[r] < 10 || r > 52 ? 1 : 0)
                              .toArray()),
                      seed)
                  .named()
                  .size());
    }
    assertThat(alarms).isLessThanOrEqualTo(6);
  }

  @Test
  void filesSetUpIsCheckedAndNoPersonalValueIsWritten() throws IOException {
    SyntheticCohort cohort = new SyntheticCohort(24, 10, 1, 0, 1);
    StringBuilder manifest = new StringBuilder("path,label,birth date\n");
    for (int s = 0; s < 24; s++) {
      boolean patient = s % 2 == 0;
      Edf edf =
          Edf.of(Electrodes.CLINICAL_19, cohort.signals(s), 128)
              .about(
                  "X F 02-AUG-1951 Private_Name",
                  patient ? "Amp_A" : "Amp_B",
                  patient ? "03.04.15" : "09.04.15");
      (patient ? edf.signal("ECG", "uV", 9, 128, t -> 0) : edf)
          .write(folder.resolve("s" + s + ".edf"));
      manifest.append(
          "s%d.edf,%s,%d-08-02\n"
              .formatted(s, patient ? "case" : "control", patient ? 1951 : 1987));
    }
    Path table = Writers.text(folder.resolve("m.csv"), manifest.toString());
    Path config = Writers.text(folder.resolve("c.yaml"), STUDY);
    Path out = folder.resolve("out");
    String shown = Cli.ok("run", config, "--data", table, "--out", out.resolve("local")).out();
    assertThat(shown)
        .contains("'count of stored channels'", "'day of recording'", "'equipment'", "'birth date'")
        .doesNotContain("filter settings");
    assertThat(Cli.submit(config, "--data", table, "--out", out.resolve("tables")).code()).isZero();
    Cli.ok("run", config, "--data", out.resolve("tables"), "--out", out.resolve("spark"));
    assertThat(out.resolve("spark/controls.csv"))
        .hasSameTextualContentAs(out.resolve("local/controls.csv"));
    for (Path file : ClassFolders.files(out, List.of("csv", "json", "html", "parquet"))) {
      assertThat(Files.readString(file, ISO_8859_1))
          .as(file.toString())
          .doesNotContain("Private_Name", "AUG-1951", "1951-08", "19510802");
    }
  }
}
