package org.topofm.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.topofm.core.math.Indices;
import org.topofm.core.math.Symmetric;
import org.topofm.feature.signal.Filter;
import org.topofm.input.cohort.Cohort;
import org.topofm.input.cohort.SyntheticCohort;
import org.topofm.input.montage.Electrodes;
import org.topofm.result.analysis.ControlFinding;
import org.topofm.result.report.ReportContent;
import org.topofm.study.bundle.BundleFile;
import org.topofm.support.Cli;
import org.topofm.support.SmoothCohort;
import org.topofm.support.Tables;
import org.topofm.support.Writers;

/** What cleaning and filtering leave behind must not pass for a class, nor hide one. */
class CleanedCohortsTest {

  private static final String FOLDS = "protocols: [{name: subject-kfold, folds: 5}]\n";

  @TempDir Path folder;

  /** Forty people, of whom every other is a patient whose signal is changed. */
  private static Cohort cohort(double effect, BiConsumer<Integer, double[][]> ofPatient) {
    SmoothCohort cohort = new SmoothCohort(6, Electrodes.CLINICAL_19);
    for (int s = 0; s < 40; s++) {
      double[][] signals = cohort.signals(s, 10, 0.4 + s % 2 * effect, 10);
      if (s % 2 == 1) {
        ofPatient.accept(s, signals);
      }
      // As in a file of 16 bits, so that no direction is exactly empty.
      Stream.of(signals).forEach(x -> Arrays.setAll(x, t -> Math.rint(32 * x[t]) / 32));
      cohort.add(s, s % 2 == 0 ? "control" : "patient", signals);
    }
    return cohort.cohort();
  }

  private ReportContent run(String yaml, Cohort cohort) {
    return Studies.run(folder, FOLDS + yaml, cohort, 2);
  }

  private static void removeFaintestComponent(double[][] x) {
    Symmetric.Eigen eigen = Symmetric.Eigen.of(Symmetric.covariance(List.of(x), 0, x[0].length), 1);
    double[] faintest = eigen.vectors()[Indices.ofLargest(x.length, k -> -eigen.values()[k])];
    double[] component = new Array2DRowRealMatrix(x).preMultiply(faintest);
    IntStream.range(0, x.length)
        .forEach(
            c -> x[c] = MathArrays.ebeSubtract(x[c], MathArrays.scale(faintest[c], component)));
  }

  @Test
  void oneComponentFewerIsNamedAndShrinkageWeakensIt() {
    Cohort cohort = cohort(0, (subject, x) -> removeFaintestComponent(x));
    String pipelines = "pipelines: [{handcrafted: covariance}, {handcrafted: lagged-covariance}]";
    ReportContent plain = run("controls: [nuisance]\n" + pipelines, cohort);
    assertThat(plain.statistics().headline().auc().value()).isGreaterThan(0.9);
    ControlFinding.Doubt doubt = Studies.control(plain, "nuisance").lead();
    assertThat(doubt.summary()).contains("rank");
    assertThat(doubt.remedy()).contains("covariance-shrinkage");
    assertThat(doubt.fall()).isGreaterThan(0.3);
    assertThat(
            run("controls: []\nfeatures: {covariance-shrinkage: 0.2}\n" + pipelines, cohort)
                .statistics()
                .quoted())
        .map(each -> each.auc().value())
        .hasSize(2)
        .allMatch(auc -> auc < 0.8);
  }

  @Test
  void muscleOutsideTheFilterScoresOnlyWhereTheUserNamesItsBand() {
    Cohort cohort =
        cohort(
            0,
            (subject, x) -> {
              Random random = new Random(subject);
              Filter muscle = Filter.butterworth(8, 32, 45, 128);
              Arrays.setAll(
                  x,
                  c ->
                      MathArrays.ebeAdd(
                          x[c],
                          muscle.zeroPhase(
                              DoubleStream.generate(() -> 15 * random.nextGaussian())
                                  .limit(x[c].length)
                                  .toArray())));
            });
    String filtered = "controls: []\nsignal: {band: 1-20}\n";
    String sets =
        filtered
            + "pipelines: [{handcrafted: covariance}, {handcrafted: log-power}, {handcrafted:"
            + " gabor}]";
    Function<ReportContent, double[]> aucs =
        report ->
            report.statistics().quoted().stream().mapToDouble(each -> each.auc().value()).toArray();
    ReportContent usual = run(sets, cohort);
    assertThat(aucs.apply(usual))
        .containsExactly(aucs.apply(run(sets, cohort(0, (subject, x) -> {}))), within(0.03));
    assertThat(usual.notes().warnings()).isEmpty();
    assertThat(usual.notes().methods())
        .contains("1-4, 4-8, 8-13 and 13-30 Hz")
        .doesNotContain("30-45");

    ReportContent named =
        run(
            filtered
                + "features: {power-bands: [8-13, 30-45]}\n"
                + "pipelines: [{handcrafted: log-power}, {handcrafted: cov-gamma}]",
            cohort);
    assertThat(named.statistics().headline().auc().value()).isGreaterThan(0.9);
    assertThat(named.notes().warnings())
        .hasSize(2)
        .allMatch(each -> each.contains("30-45 Hz, outside the filter's 1-20 Hz"));
  }

  @Test
  void exportAndBundleKeepTheBandsThatGaveWay() {
    Path data = Writers.cohort(folder.resolve("data"), new SyntheticCohort(8, 5, 2, 0, 1));
    Path out = folder.resolve("f.csv");
    assertThat(Cli.ok("features", data, "--set log-power --band 8-30 --out", out).err())
        .contains("1-4, 4-8, 30-45 Hz", "left out");
    assertThat(Tables.read(out).get(0).keySet())
        .filteredOn(name -> name.endsWith(".Cz"))
        .containsExactly("log-power-alpha.Cz", "log-power-beta.Cz");
    Path model = folder.resolve("m.topofm");
    Cli.ok(
        "train",
        Writers.text(
            folder.resolve("c.yaml"),
            "signal: {band: 8-30}\npipelines: [{handcrafted: log-power}]"),
        "--data",
        data,
        "--out",
        model);
    assertThat(BundleFile.read(model).parts().get(0).features())
        .containsExactly("log-power-alpha", "log-power-beta");
    Cli.ok("predict", model, data, "--out", folder.resolve("p.csv"));
  }

  @Test
  void oneLoudPatientDoesNotHideAnEffectInPower() {
    run(
        "controls: []\npipelines: [{handcrafted: [alpha-power, alpha-max]}]",
        cohort(
            0.8,
            (subject, x) ->
                Stream.of(x)
                    .forEach(each -> MathArrays.scaleInPlace(subject == 1 ? 30 : 1, each))));
    for (String feature : List.of("alpha-power", "alpha-max")) {
      assertThat(Tables.number(folder.resolve("t2/differences.csv"), "effect", feature, "O1"))
          .isGreaterThan(1);
    }
  }
}
