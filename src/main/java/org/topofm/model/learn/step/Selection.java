package org.topofm.model.learn.step;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.topofm.core.Keyed;
import org.topofm.core.Text;
import org.topofm.core.math.Floats;
import org.topofm.core.math.Indices;
import org.topofm.model.learn.ClassMoments;
import org.topofm.model.learn.LabelledRows;

/**
 * A way to choose columns. With more than two classes, any class may keep one.
 *
 * @param alpha a test keeps the columns whose p-value is below this
 * @param top if above 0, this many columns are kept, whatever their p-values or the best penalty
 */
public record Selection(Method method, double alpha, int top) implements FoldStep {
  public static final Selection NONE = new Selection(Method.NONE, 0.05, 0);
  private static final int BINS = 10;

  /** What ranks the columns. */
  public enum Method implements Keyed {
    NONE,
    T_TEST,
    CHI_SQUARE,
    LASSO
  }

  @Override
  public RowTransform fit(TrainingTable table, long seed) {
    Standardisation plain = Standardisation.of(table);
    int[] chosen = choose(table.after(plain).rows(), seed, table::warn);
    return new ColumnChoice(Indices.pick(plain.columns(), chosen), List.of());
  }

  @Override
  public boolean chooses() {
    return true;
  }

  /** The kept columns of standardised rows, in rising order. */
  int[] choose(LabelledRows rows, long seed, Consumer<String> warn) {
    double[] p = method == Method.CHI_SQUARE ? chiSquare(rows) : welch(rows);
    int[] ranked = Indices.sorted(p.length, c -> p[c]);
    int[] kept;
    if (method == Method.LASSO) {
      IntFunction<int[]> lasso =
          k -> top > 0 ? Lasso.chooseTop(rows, k, top) : Lasso.choose(rows, k, seed);
      kept =
          Arrays.stream(rows.targets())
              .flatMap(k -> Arrays.stream(lasso.apply(k)))
              .distinct()
              .sorted()
              .toArray();
    } else if (top > 0) {
      kept = Arrays.stream(ranked).limit(top).sorted().toArray();
    } else {
      kept = Indices.where(p.length, c -> p[c] < alpha);
    }
    if (top > p.length) {
      warn.accept(
          Text.format(
              "%s is asked for %d columns and has %d, so it keeps them all",
              method.key(), top, p.length));
    }
    if (kept.length > 0) {
      return kept;
    }
    warn.accept(
        method.key()
            + " kept no column in at least one fold, so the single best column is used there; raise"
            + " alpha or set top to keep more");
    return new int[] {ranked[0]};
  }

  /**
   * Two-sided p-values of Welch's statistic on n1 + n2 - 2 degrees of freedom, as Maniruzzaman et
   * al. take it. Each column has its least over the classes.
   */
  static double[] welch(LabelledRows rows) {
    double freedom = Math.max(1, rows.size() - 2);
    double[] p = new double[rows.width()];
    Arrays.fill(p, 1);
    for (int target : rows.targets()) {
      ClassMoments a = ClassMoments.of(rows.x(), rows.against(target), 0, row -> 1);
      ClassMoments b = ClassMoments.of(rows.x(), rows.against(target), 1, row -> 1);
      for (int c = 0; c < p.length; c++) {
        double errorA = a.variances()[c] / Math.max(1, a.count() - 1);
        double errorB = b.variances()[c] / Math.max(1, b.count() - 1);
        double t = (a.means()[c] - b.means()[c]) / Math.sqrt(1e-30 + errorA + errorB);
        p[c] = Math.min(p[c], Beta.regularizedBeta(freedom / (freedom + t * t), freedom / 2, 0.5));
      }
    }
    return p;
  }

  /** p-values of Pearson's test of independence between the class and ten bins of equal counts. */
  static double[] chiSquare(LabelledRows rows) {
    return Arrays.stream(Floats.transpose(rows.x()))
        .mapToDouble(column -> chiSquare(column, rows.labels()))
        .toArray();
  }

  private static double chiSquare(float[] column, int[] labels) {
    float[] sorted = column.clone();
    Arrays.sort(sorted);
    long[][] bins = new long[BINS][Arrays.stream(labels).max().orElseThrow() + 1];
    for (int r = 0; r < column.length; r++) {
      int bin = 0;
      while (bin < BINS - 1 && column[r] >= sorted[(int) ((bin + 1L) * column.length / BINS)]) {
        bin++;
      }
      bins[bin][labels[r]]++;
    }
    long[][] used =
        Stream.of(bins).filter(bin -> Arrays.stream(bin).sum() > 0).toArray(long[][]::new);
    if (used.length < 2) {
      return 1;
    }
    // The test's own p-value is 1 less a sum, and so 0 for all the best columns that 'top' ranks.
    double freedom = (used.length - 1) * (used[0].length - 1);
    return Gamma.regularizedGammaQ(freedom / 2, new ChiSquareTest().chiSquare(used) / 2);
  }
}
