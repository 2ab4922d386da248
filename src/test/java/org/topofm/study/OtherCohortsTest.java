package org.topofm.study;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.topofm.core.Text;
import org.topofm.core.Workers;
import org.topofm.input.cohort.CohortEntry;
import org.topofm.input.cohort.RecordingId;
import org.topofm.input.cohort.source.CohortReader;
import org.topofm.input.cohort.source.Listing;
import org.topofm.input.recording.format.SampleFiles;
import org.topofm.input.recording.table.NumberStyle;
import org.topofm.study.config.ReadRequest;
import org.topofm.support.Cli;
import org.topofm.support.Noise;
import org.topofm.support.Shared;
import org.topofm.support.Tables;
import org.topofm.support.Writers;

/** The schizophrenia and mental arithmetic cohorts, read from where they lie. */
class OtherCohortsTest {
  private static final String HANDCRAFTED =
      "controls: []\n"
          + "protocols: [{name: subject-kfold, repeats: %d}]\n"
          + "pipelines: [{name: a, blocks: [%s{handcrafted: time}, {handcrafted: nonlinear}]}]\n";
  private static final String COVARIANCE = "{handcrafted: covariance}, ";

  @TempDir Path folder;

  private Map<String, Double> run(String yaml, Path data, String flags) {
    Cli.ok(
        "run",
        Writers.text(folder.resolve("c.yaml"), yaml),
        "--data",
        data,
        flags,
        "--out",
        folder.resolve("out"));
    Map<String, Double> numbers = new HashMap<>();
    Tables.row(folder.resolve("out/results.csv"), "a", "subject")
        .forEach(
            (name, cell) -> numbers.put(name, NumberStyle.EITHER.parse(cell).orElse(Double.NaN)));
    return numbers;
  }

  private static Path schizophrenia() {
    return Shared.path("data/schizophrenia-adolescents");
  }

  @Test
  @Tag("long")
  void unbalancedCutKeepsItsMinority() {
    List<Listing.Item> all =
        CohortReader.list(schizophrenia().toAbsolutePath(), ReadRequest.NONE.options()).items();
    Path manifest =
        Writers.text(
            folder.resolve("cut.csv"),
            Stream.concat(all.stream().limit(10), all.stream().skip(39))
                .map(item -> item.file() + "," + item.id().label())
                .collect(Collectors.joining("\n", "path,label\n", "")));
    assertThat(run(Text.format(HANDCRAFTED, 2, COVARIANCE), manifest, "").get("balanced_accuracy"))
        .isGreaterThan(0.75);
  }

  @Test
  @Tag("long")
  void repairKeepsEverySubjectWithDeadElectrode() {
    List<CohortEntry> entries =
        CohortReader.read(schizophrenia(), ReadRequest.NONE.options(), new Workers(2)).entries();
    List<String> names = entries.get(0).header().used();
    for (int e = 0; e < entries.size(); e++) {
      double[][] values = SampleFiles.values(entries.get(e).open());
      if (e % 4 == 0) {
        Arrays.fill(values[e / 4 % names.size()], 0);
      }
      RecordingId id = entries.get(e).id();
      Writers.npy(
          folder.resolve("data/" + id.label() + "/" + id.name() + ".npy"),
          values,
          false,
          LITTLE_ENDIAN);
    }
    Map<String, Double> result =
        run(
            "signal: {repair: true}\n" + Text.format(HANDCRAFTED, 3, ""),
            folder.resolve("data"),
            "--rate 128 --channels " + String.join(",", names));
    assertThat(result.get("n")).isEqualTo(84);
    assertThat(result.get("auc")).isGreaterThanOrEqualTo(0.82);
  }

  @Test
  @Tag("long")
  void pairedConditionsOfEqualLengthAreToldApart() {
    Map<String, Double> result =
        run(
            Text.format(HANDCRAFTED, 2, COVARIANCE),
            Shared.path("data/mental-arithmetic"),
            "--label-pattern _(.)$ --subject-pattern ^([^_]+) --crop 0-60");
    assertThat(result.get("auc")).isBetween(0.75, 0.9);
    assertThat(result.get("paired_order")).isGreaterThan(0.8);
  }

  @ParameterizedTest
  @CsvSource({"a b, 8", "a, 4"})
  void aTestCohortIsScoredOnTheClassesThatItHas(String classes, String people) {
    Path config =
        Writers.text(
            folder.resolve("lacking.yaml"),
            "controls: []\n"
                + "protocols: [{name: subject-kfold, folds: 2}]\n"
                + "pipelines: [{handcrafted: activity}]");
    Path out = folder.resolve("lacking");
    assertThat(
            Cli.ok(
                    "run",
                    config,
                    "--data",
                    Noise.cohort(folder.resolve("here"), 1, "s", "a", "b", "c"),
                    "--test-data",
                    Noise.cohort(folder.resolve("there"), 2, "t", classes.split(" ")),
                    "--out",
                    out)
                .out())
        .contains("c was tested");
    Map<String, String> row = Tables.row(out.resolve("results.csv"), "test-cohort", "subject");
    assertThat(row).containsEntry("n", people).containsEntry("recall.c", "");
    assertThat(Double.parseDouble(row.get("balanced_accuracy")))
        .isCloseTo(
            Stream.of(classes.split(" "))
                .mapToDouble(each -> Double.parseDouble(row.get("recall." + each)))
                .average()
                .orElseThrow(),
            within(1e-4));
  }
}
