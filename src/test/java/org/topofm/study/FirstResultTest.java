package org.topofm.study;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.core.Text;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.support.Cli;
import org.topofm.support.Tables;
import org.topofm.support.Writers;

class FirstResultTest {
  @TempDir Path folder;

  @Test
  void resultWithoutANetworkAndAnEstimateComeBeforeTheEmbedding() {
    Path config =
        Writers.text(
            folder.resolve("c.yaml"),
            """
            maps: {size: 16}
            stage: 1
            controls: []
            pipelines: [{deep: time}, {name: plain, handcrafted: time}]
            """);
    Path data = Writers.cohort(folder.resolve("data"), new SyntheticCohort(12, 10, 1, 0, 1));
    Supplier<Cli> run =
        () ->
            Cli.ok(
                "run",
                config,
                "--weights untrained --data",
                data,
                "--cache",
                folder.resolve("cache"),
                "--out",
                folder.resolve("out"));
    String cold = run.get().err();
    double auc = Tables.number(folder.resolve("out/results.csv"), "auc", "plain", "subject");
    assertThat(cold)
        .containsSubsequence(
            "First result",
            "plain / svm",
            Text.format("AUC of %.3f", auc),
            "Next, 144 maps are embedded",
            "embedding: 144 maps");
    assertThat(Tables.read(folder.resolve("out/results.csv")).get(0))
        .containsEntry("pipeline", "deep-time");
    assertThat(run.get().err()).contains("First result").doesNotContain("Next,");
  }
}
