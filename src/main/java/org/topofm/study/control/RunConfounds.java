package org.topofm.study.control;

import java.util.Arrays;
import java.util.List;
import org.topofm.core.Text;
import org.topofm.model.design.Design;
import org.topofm.result.analysis.ControlFinding;

/**
 * Whether the classes of trials were recorded in different runs. What a table says of a subject
 * cannot sort that subject's own trials, but anything that differs between its runs can.
 */
final class RunConfounds implements Control {
  private static final double HARMLESS_SHARE = 0.25;

  @Override
  public ControlFinding run(Evidence evidence) {
    Design trials = evidence.cohort().design();
    List<int[]> runs = trials.by(row -> trials.rows().get(row).member(), trials.all());
    List<int[]> pure =
        runs.stream()
            .filter(run -> Arrays.stream(trials.labels(run)).distinct().count() == 1)
            .toList();
    if (pure.isEmpty()) {
      return ControlFinding.of(
          false,
          "Every recording holds trials of several classes, so no fact of a recording or a subject"
              + " gives the label.");
    }
    double share = (double) pure.stream().mapToInt(run -> run.length).sum() / trials.size();
    return ControlFinding.of(
        share > HARMLESS_SHARE,
        Text.format(
            "%d of %d recordings, with %.0f%% of the trials, hold one class alone. For those,"
                + " whatever differs between recordings can pass for a class.",
            pure.size(), runs.size(), 100 * share));
  }
}
