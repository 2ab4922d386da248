package org.topofm.study.control;

import org.topofm.core.Progress;
import org.topofm.core.Text;
import org.topofm.core.math.Seeds;
import org.topofm.model.evaluate.Metric;
import org.topofm.model.evaluate.Predictions;
import org.topofm.result.analysis.ControlFinding;
import org.topofm.result.analysis.ControlFinding.Doubt;

/**
 * Phipson and Smyth's (2010) p-value: the share of permutations, the real one included, that reach
 * the real AUC.
 */
record Permutations(int count) implements Control {
  private static final int FEWEST = 19;

  @Override
  public ControlFinding run(Evidence evidence) {

    if (count < FEWEST) {
      return ControlFinding.untested(
          Text.format(
              "%d permutations cannot give a p-value of 0.05; ask for %d or more.", count, FEWEST));
    }
    double real = evidence.real(evidence.pipeline).ofFirstRepeat(Metric.AUC);
    int reached = 0;
    try (Progress progress = evidence.workspace().start("permutations", count, "permutations")) {
      for (int p = 0; p < count; p++) {
        Predictions permuted =
            evidence.permuted(
                evidence.pipeline.name(), Seeds.of(evidence.seed, -2 - p), (design, all) -> all);
        reached += permuted.ofFirstRepeat(Metric.AUC) >= real ? 1 : 0;
        progress.advance(1);
      }
    }
    double p = (reached + 1) / (count + 1.0);
    return ControlFinding.of(
            Text.format(
                "%d of %d label permutations reach the real AUC, so p = %.4f.", reached, count, p))
        .doubting(
            p > 0.05,
            () ->
                Doubt.measured(
                    "Labels without meaning often score as well.",
                    "At chance",
                    real - 0.5,
                    "Claim no effect from this study."));
  }
}
