package org.topofm.model.learn.step;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.topofm.core.math.Floats;
import org.topofm.core.math.Indices;
import org.topofm.core.math.Symmetric;
import org.topofm.input.cohort.Regressor;
import org.topofm.input.cohort.Traits;
import org.topofm.model.learn.ClassWeights;

/**
 * Takes covariates out of a table's columns, by the linear regression of each column on them
 * (Snoek, Miletic and Scholte, 2019). The fit never sees the label: with that as a term, or on one
 * class alone, it would make noise sort the classes.
 *
 * @param centre the mean of each of the regressors' terms in training
 * @param slopes for each of those terms, a slope a column
 */
public record Adjustment(List<Regressor> regressors, double[] centre, float[][] slopes)
    implements RowTransform {
  /** The step that adjusts the columns of some blocks. */
  public static FoldStep step(List<Regressor> regressors, IntPredicate blocks) {
    return (table, seed) -> {
      Adjustment all = fit(regressors, table.rows().x(), table.facts(), table.rows().subjects());
      for (int c :
          Indices.where(table.rows().width(), c -> !blocks.test(table.columns().blocks()[c]))) {
        Stream.of(all.slopes).forEach(term -> term[c] = 0);
      }
      return all;
    };
  }

  /** The least-squares fit to some rows, in which each subject weighs the same. */
  public static Adjustment fit(
      List<Regressor> given, float[][] x, List<Traits> facts, int[] subjects) {
    List<Regressor> regressors = given.stream().map(each -> each.among(facts)).toList();
    double[] shares =
        MathArrays.normalizeArray(ClassWeights.BALANCED.of(new int[x.length], subjects), 1);
    RealMatrix terms = new Array2DRowRealMatrix(terms(regressors, facts), false);
    double[] centre = terms.preMultiply(shares);
    double[][] solution = solution(terms.transpose().getData(), centre, shares);
    float[][] slopes = new float[centre.length][];
    for (int t = 0; t < slopes.length; t++) {
      double[] sums = new double[x[0].length];
      for (int r = 0; r < x.length; r++) {
        for (int c = 0; c < sums.length; c++) {
          // Measured from the first row, a constant column stays exactly that.
          sums[c] += solution[t][r] * ((double) x[r][c] - x[0][c]);
        }
      }
      slopes[t] = Floats.narrow(sums);
    }
    return new Adjustment(regressors, centre, slopes);
  }

  /**
   * The matrix that turns a column into its slopes. Terms that repeat one another, as levels do,
   * share a slope.
   */
  private static double[][] solution(double[][] byTerm, double[] centre, double[] shares) {
    double[] roots = Arrays.stream(shares).map(Math::sqrt).toArray();
    double[] scales = new double[byTerm.length];
    RealMatrix standard = new Array2DRowRealMatrix(byTerm.length, shares.length);
    for (int t = 0; t < scales.length; t++) {
      double mean = centre[t];
      double[] centred =
          MathArrays.ebeMultiply(
              Arrays.stream(byTerm[t]).map(value -> value - mean).toArray(), roots);
      scales[t] =
          StatUtils.min(byTerm[t]) < StatUtils.max(byTerm[t])
              ? 1 / MathArrays.safeNorm(centred)
              : 0;
      standard.setRow(t, MathArrays.scale(scales[t], centred));
    }
    double[][] correlations = Symmetric.covariance(List.of(standard.getData()), 0, shares.length);
    if (Symmetric.meanDiagonal(correlations) == 0) {
      return standard.getData();
    }
    RealMatrix root = new Array2DRowRealMatrix(Symmetric.inverseRoot(correlations), false);
    double[][] solution = root.multiply(root).multiply(standard).getData();
    Arrays.setAll(
        solution,
        t ->
            MathArrays.scale(
                scales[t] / shares.length, MathArrays.ebeMultiply(solution[t], roots)));
    return solution;
  }

  /** Each row's terms; NaN for a level that the training rows lacked. */
  private static double[][] terms(List<Regressor> regressors, List<Traits> facts) {
    IdentityHashMap<Traits, double[]> known = new IdentityHashMap<>();
    Function<Traits, double[]> ofRow =
        traits ->
            regressors.stream()
                .flatMapToDouble(
                    each ->
                        each.knows(traits)
                            ? Arrays.stream(each.values(traits))
                            : each.levels().stream().mapToDouble(level -> Double.NaN))
                .toArray();
    return facts.stream()
        .map(traits -> known.computeIfAbsent(traits, ofRow))
        .toArray(double[][]::new);
  }

  /**
   * The covariates of which some rows have a level that the training rows of these steps lacked.
   */
  public static List<String> unknownLevels(List<RowTransform> steps, List<Traits> facts) {
    return steps.stream()
        .filter(Adjustment.class::isInstance)
        .flatMap(step -> ((Adjustment) step).regressors.stream())
        .filter(each -> !facts.stream().distinct().allMatch(each::knows))
        .map(Regressor::name)
        .toList();
  }

  @Override
  public float[][] apply(float[][] rows, List<Traits> facts) {
    double[][] terms = terms(regressors, facts);
    float[][] result = new float[rows.length][];
    for (int r = 0; r < rows.length; r++) {
      result[r] = rows[r].clone();
      for (int t = 0; t < centre.length; t++) {
        float distance = Double.isNaN(terms[r][t]) ? 0 : (float) (terms[r][t] - centre[t]);
        for (int c = 0; c < slopes[t].length; c++) {
          result[r][c] -= distance * slopes[t][c];
        }
      }
    }
    return result;
  }

  @Override
  public int[] columns() {
    return IntStream.range(0, slopes[0].length).toArray();
  }
}
