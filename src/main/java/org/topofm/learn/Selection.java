package org.topofm.learn;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;
import org.topofm.core.math.Floats;

/**
 * A way to choose columns.
 *
 * @param method one of {@link #METHODS}
 * @param alpha a test keeps the columns whose p-value is below this
 * @param top if above 0, this many columns are kept, whatever their p-values or the best penalty
 */
public record Selection(String method, double alpha, int top) {
  public static final List<String> METHODS = List.of("none", "t-test", "chi-square", "lasso");
  public static final Selection NONE = new Selection("none", 0.05, 0);
  private static final int BINS = 10;

  /**
   * The kept columns of standardised examples, in rising order. With more than two classes, any
   * class may keep one.
   */
  public int[] choose(LabelledRows examples, long seed, Consumer<String> warn) {
    double[] p =
        method.equals("chi-square")
            ? chiSquare(examples)
            : Arrays.stream(examples.targets())
                .mapToObj(target -> welch(examples, target))
                .reduce(
                    (a, b) ->
                        IntStream.range(0, a.length)
                            .mapToDouble(c -> Math.min(a[c], b[c]))
                            .toArray())
                .orElseThrow();
    int[] ranked =
        IntStream.range(0, p.length)
            .boxed()
            .sorted(Comparator.comparingDouble(c -> p[c]))
            .mapToInt(Integer::intValue)
            .toArray();
    int[] kept;
    if (method.equals("lasso")) {
      kept =
          Arrays.stream(examples.targets())
              .flatMap(
                  target ->
                      Arrays.stream(
                          top > 0
                              ? Lasso.chooseTop(examples, target, top)
                              : Lasso.choose(examples, target, seed)))
              .distinct()
              .sorted()
              .toArray();
    } else if (top > 0) {
      kept = Arrays.stream(ranked).limit(top).sorted().toArray();
    } else {
      kept = IntStream.range(0, p.length).filter(c -> p[c] < alpha).toArray();
    }
    if (top > p.length) {
      warn.accept(
          method
              + " is asked for "
              + top
              + " columns and has "
              + p.length
              + ", so it keeps them all");
    }
    if (kept.length > 0) {
      return kept;
    }
    warn.accept(
        method
            + " kept no column in at least one fold, so the single best column is used there; raise"
            + " alpha or set top to keep more");
    return new int[] {ranked[0]};
  }

  /**
   * Two-sided p-values of Welch's statistic on n1 + n2 - 2 degrees of freedom, as Maniruzzaman et
   * al. take it.
   */
  static double[] welch(LabelledRows examples, int target) {
    int[] y = examples.against(target);
    ClassMoments a = ClassMoments.of(examples.x(), y, 0);
    ClassMoments b = ClassMoments.of(examples.x(), y, 1);
    double freedom = Math.max(1, y.length - 2);
    return IntStream.range(0, examples.width())
        .mapToDouble(
            c -> {
              double t =
                  (a.means()[c] - b.means()[c])
                      / Math.sqrt(
                          1e-30
                              + a.variances()[c] / Math.max(1, a.count() - 1)
                              + b.variances()[c] / Math.max(1, b.count() - 1));
              return Beta.regularizedBeta(freedom / (freedom + t * t), freedom / 2, 0.5);
            })
        .toArray();
  }

  /** p-values of Pearson's test of independence between the class and ten bins of equal counts. */
  static double[] chiSquare(LabelledRows examples) {
    int n = examples.size();
    int classes = Arrays.stream(examples.labels()).max().orElseThrow() + 1;
    return Arrays.stream(Floats.transpose(examples.x()))
        .mapToDouble(
            column -> {
              float[] sorted = column.clone();
              Arrays.sort(sorted);
              double[][] counts = new double[BINS][classes];
              double[] totals = new double[classes];
              for (int r = 0; r < n; r++) {
                int bin = 0;
                while (bin < BINS - 1 && column[r] >= sorted[(int) ((bin + 1L) * n / BINS)]) {
                  bin++;
                }
                counts[bin][examples.labels()[r]]++;
                totals[examples.labels()[r]]++;
              }
              double statistic = 0;
              int used = 0;
              for (double[] bin : counts) {
                double size = Arrays.stream(bin).sum();
                used += size > 0 ? 1 : 0;
                for (int k = 0; k < classes && size > 0; k++) {
                  statistic += Math.pow(bin[k] - size * totals[k] / n, 2) / (size * totals[k] / n);
                }
              }
              return used < 2
                  ? 1
                  : Gamma.regularizedGammaQ((used - 1) * (classes - 1) / 2.0, statistic / 2);
            })
        .toArray();
  }
}
