package org.topofm.study.control;

import java.util.Arrays;
import java.util.List;
import org.topofm.core.Text;
import org.topofm.core.math.Floats;
import org.topofm.core.math.Indices;
import org.topofm.core.math.Matrices;
import org.topofm.evaluate.Roster;
import org.topofm.evaluate.RowIndex;
import org.topofm.learn.Standardisation;
import org.topofm.report.ControlFinding;

/** How often a subject's later segments are nearest to its own among everyone's earlier ones. */
final class Identity implements Control {
  @Override
  public ControlFinding run(Evidence evidence) {
    RowIndex rows = evidence.table().rows();
    List<int[]> subjects = rows.by(Roster.Member::subject, rows.all());
    int[] earlier =
        subjects.stream().flatMapToInt(own -> Arrays.stream(own, 0, half(own))).toArray();
    int[] later =
        subjects.stream().flatMapToInt(own -> Arrays.stream(own).skip(half(own))).toArray();
    float[][] x = evidence.table().fixed().orElse(null);
    if (x == null || later.length == 0) {
      return ControlFinding.untested(
          "Identity is untested: it needs fixed features and several segments a subject.");
    }
    Standardisation scaling = Standardisation.of(Floats.rows(x, earlier));
    float[][] known = scaling.apply(Floats.rows(x, earlier));
    double[] norms = Matrices.squaredNorms(known);
    int[] right = new int[later.length];
    Matrices.forEachProduct(
        scaling.apply(Floats.rows(x, later)),
        known,
        (products, r) -> {
          int nearest = earlier[Indices.ofLargest(known.length, k -> 2 * products[k] - norms[k])];
          right[r] = rows.member(nearest).subject().equals(rows.member(later[r]).subject()) ? 1 : 0;
        });
    double share = Arrays.stream(right).average().orElseThrow();
    double chance = 1.0 / rows.roster().subjects();
    return ControlFinding.of(
        !evidence.protocol.bySubject() && share > 3 * chance,
        Text.format(
            "A segment's subject can be told from its features %.1f%% of the time; chance is"
                + " %.1f%%.",
            100 * share, 100 * chance));
  }

  private static int half(int[] rows) {
    return (rows.length + 1) / 2;
  }
}
