package org.topofm.table.dataset;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.support.Cli;
import org.topofm.support.Tables;
import org.topofm.support.Writers;

class ImportsTest {
  @TempDir Path folder;
  private Path data;

  @BeforeEach
  void writeCohort() {
    data = Writers.cohort(folder.resolve("data"), new SyntheticCohort(8, 10, 1, 0, 1));
  }

  private Cli run(String pipelines) {
    Path config =
        Writers.text(
            folder.resolve("c.yaml"),
            "protocols: [{name: subject-kfold, folds: 4}]\n"
                + "maps: {size: 16}\n"
                + "stage: 1\n"
                + "controls: [mains-removed]\n"
                + "pipelines: "
                + pipelines);
    return Cli.run(
        "run", config, "--weights untrained --data", data, "--out", folder.resolve("out"));
  }

  private Cli runOn(String table) {
    Writers.text(folder.resolve("t.csv"), table);
    return run("[{imported: t.csv}]");
  }

  private List<String> scores(String pipeline) {
    return Tables.read(folder.resolve("out/predictions.csv")).stream()
        .filter(row -> row.get("pipeline").equals(pipeline))
        .map(row -> row.get("score"))
        .toList();
  }

  private static String rows(IntFunction<String> ofSubject) {
    return IntStream.rangeClosed(1, 8)
        .mapToObj(ofSubject)
        .collect(Collectors.joining("\n", "\n", "\n"));
  }

  @Test
  void exportsScoreAsThePipelineThatMadeThem() {
    for (String name : List.of("a.npy", "b.csv")) {
      Cli.ok(
          "embed",
          data,
          "--set katz --size 16 --stage 1 --weights untrained --out",
          folder.resolve(name));
    }
    Cli result = run("[{imported: a.npy}, {imported: b.csv}, {deep: katz}]");
    assertThat(result.code()).as(result.err()).isZero();
    assertThat(scores("imported-a"))
        .hasSize(16)
        .doesNotContainNull()
        .isEqualTo(scores("imported-b"))
        .isEqualTo(scores("deep-katz"));
    assertThat(folder.resolve("out/report.html"))
        .content()
        .contains("a.npy is taken to have been made as the provenance", "cannot be computed again");
    Cli.run("train", folder.resolve("c.yaml"), "--data", data, "--out", folder.resolve("m.topofm"))
        .refused("imports features");
  }

  @Test
  void rowForEachRecordingServesItsSegmentsAndNamingColumnsAreNoFeatures() {
    Cli result =
        runOn(
            ";Recording;class;f"
                + rows(s -> s + ";s000" + s + ";" + s % 2 + ";" + s % 2 + "," + s)
                + "9;stray;0;1\n");
    assertThat(result.err()).contains("match no recording", "stray");
    assertThat(Tables.number(folder.resolve("out/results.csv"), "auc", "subject", "imported t.csv"))
        .isEqualTo(1);
    assertThat(Tables.read(folder.resolve("out/choices.csv")))
        .hasSize(4)
        .allMatch(row -> row.get("columns").equals("1"));
  }

  @Test
  void rowsThatDoNotMatchAreNamed() {
    String header = "recording,segment,f";
    String firsts = rows(s -> "s000" + s + ",0," + Math.sin(s));
    runOn(header + firsts.replace("s0003", "x3"))
        .refused("no row for the recordings s0003", "x3 (segment 0)");
    runOn(header + firsts + "s0002,7,1").refused("s0002 (segment 7)", "segment length");
    runOn(header + firsts + "s0002,0,1").refused("line 10", "second row");
    runOn(header + firsts + "s0002,1,NaN").refused("line 10", "no finite number");
    runOn("a,b\n1,2").refused("no column recording");
    assertThat(folder.resolve("out")).doesNotExist();
    assertThat(runOn(header + firsts).err()).contains("no row for the segments 1 of s0004");
    assertThat(scores("imported-t")).hasSize(8);
  }

  @Test
  void columnsThatGiveTheClassAwayChangeNoScore() {
    IntFunction<String> plain =
        s -> "s000" + s + "," + Math.sin(s * s) + "," + (1000 + s * 371 % 900);
    assertThat(runOn("subject,f,g" + rows(plain)).err()).doesNotContain("warning");
    List<String> expected = scores("imported-t");
    Map<String, IntFunction<Object>> extras =
        Map.of(
            "Unnamed: 0.1", s -> s - 1,
            "kept", s -> 3 * s + s % 2,
            "shuffled", s -> 100 + s * 3 % 8,
            "outcome", s -> 0.5 + s % 2,
            "label", s -> s % 2,
            "remark", s -> "seen");
    extras.forEach(
        (name, cell) -> {
          Cli result =
              runOn(name + ",subject,f,g" + rows(s -> cell.apply(s) + "," + plain.apply(s)));
          assertThat(result.code()).as(result.err()).isZero();
          assertThat(scores("imported-t")).as(name).isEqualTo(expected);
        });
    runOn(
        "subject,f,g"
            + rows(s -> plain.apply(s).replaceFirst("1(\\d{3})$", s < 5 ? "\"1,$1\"" : "1$1")));
    assertThat(scores("imported-t")).isEqualTo(expected);
  }

  @Test
  void leftOutColumnIsAnAssumptionOfTheStudy() {
    assertThat(
            runOn("subject,f,outcome" + rows(s -> "s000" + s + "," + Math.sin(s) + "," + s % 2))
                .err())
        .contains("warning: The column 'outcome'");
    assertThat(Tables.json(folder.resolve("out/provenance.json")).get("assumptions").toString())
        .contains("'outcome'");
    assertThat(folder.resolve("out/report.html")).content().contains("stands in one class alone");
  }

  @Test
  void labelsThatContradictTheCohortAndDoubtfulCommasAreRefused() {
    runOn("subject,label,f" + rows(s -> "s000" + s + "," + s / 5 + "," + Math.sin(s)))
        .refused("one label");
    runOn("subject,f" + rows(s -> "s000" + s + "," + (s < 5 ? "\"1,450\"" : "950")))
        .refused("decimals or thousands");
  }
}
