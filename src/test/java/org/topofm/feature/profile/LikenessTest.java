package org.topofm.feature.profile;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.core.io.TextFiles;
import org.topofm.feature.signal.Filter;
import org.topofm.input.montage.Electrodes;
import org.topofm.support.Cli;
import org.topofm.support.Noise;
import org.topofm.support.Shared;
import org.topofm.support.SmoothCohort;
import org.topofm.support.Writers;

/**
 * New recordings that differ from those of a fit in their unit, reference or band, and those that
 * do not.
 */
class LikenessTest {
  private static final Map<String, UnaryOperator<double[][]>> CHANGES =
      Map.of(
          "another unit", x -> Noise.mapped(x, channel -> MathArrays.scale(1e-3, channel)),
          "another reference", Noise::averageReferenced,
          "narrower band", x -> Noise.mapped(x, Filter.butterworth(4, 0, 30, 128)::zeroPhase));

  @TempDir Path folder;

  @Test
  void aModelAndNormsSayWhichOfThemDiffers() {
    SmoothCohort people = new SmoothCohort(1, Electrodes.CLINICAL_19);
    for (int s = 0; s < 8; s++) {
      Noise.write(
          folder.resolve("data/" + (s % 2 == 0 ? "case" : "control") + "/s" + s + ".csv"),
          people.signals(s, 10, s % 2, 10),
          128);
    }
    Path config =
        Writers.text(
            folder.resolve("c.yaml"),
            "protocols: [{name: subject-kfold, folds: 2}]\npipelines: [{handcrafted: time}]");
    Cli.ok("train", config, "--data", folder.resolve("data"), "--out", folder.resolve("m.topofm"));
    Cli.ok(
        "maps",
        folder.resolve("data"),
        "--set activity --scaling z --size 8 --out",
        folder.resolve("z"));
    Function<double[][], List<String>> said =
        x -> {
          Path file = Noise.write(folder.resolve("new.csv"), x, 128);
          return List.of(
              Cli.ok("predict", folder.resolve("m.topofm"), file, "--out", folder.resolve("p.csv"))
                  .err(),
              Cli.ok(
                      "maps",
                      file,
                      "--set activity --size 8 --norms",
                      folder.resolve("z/norms.json"),
                      "--out",
                      folder.resolve("new"))
                  .err(),
              TextFiles.read(folder.resolve("p.csv")));
        };
    double[][] fresh = people.signals(20, 10, 1, 10);
    assertThat(said.apply(fresh))
        .noneMatch(text -> text.contains("warning:") || text.contains(" has "));
    CHANGES.forEach(
        (words, change) ->
            assertThat(said.apply(change.apply(fresh)))
                .allSatisfy(
                    text ->
                        assertThat(CHANGES.keySet().stream().filter(text::contains))
                            .containsExactly(words)));
  }

  /** Half of the subjects are fitted and the others held against them, in 20 draws. */
  @Test
  void otherPeopleOfARealCohortRaiseFewWarnings() {
    assertThat(new HeldOutSignals(Shared.cohort()).warned((header, x) -> x, ""))
        .allSatisfy(share -> assertThat(share).isLessThan(0.05));
  }
}
