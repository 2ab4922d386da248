package org.topofm.model.learn.classifier;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.ConjugateGradient;
import org.apache.commons.math3.linear.RealLinearOperator;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.topofm.core.math.Floats;
import org.topofm.core.math.Matrices;
import org.topofm.model.learn.ClassMoments;
import org.topofm.model.learn.LabelledRows;

/**
 * Linear discriminant analysis. The covariance within classes is shrunk towards its mean variance,
 * and is never formed, so rows may be wider than they are many.
 */
record Discriminant(double[] weights, double bias) implements Scorer {
  private static final int MOST_STEPS = 100_000;
  private static final double TOLERANCE = 1e-7;

  static Discriminant fit(LabelledRows training, int[] y, Parameters parameters) {
    double[] weights = training.weights();
    List<ClassMoments> sides =
        Stream.of(0, 1)
            .map(side -> ClassMoments.of(training.x(), y, side, row -> weights[row]))
            .toList();
    ClassMoments rest = sides.get(0);
    ClassMoments positive = sides.get(1);
    RealVector gap = new ArrayRealVector(MathArrays.ebeSubtract(positive.means(), rest.means()));
    RealVector direction =
        gap.getNorm() == 0
            ? gap
            : new ConjugateGradient(MOST_STEPS, TOLERANCE, false)
                .solve(new Within(training, y, weights, sides, parameters), gap);
    double middle =
        MathArrays.linearCombination(
                direction.toArray(), MathArrays.ebeAdd(positive.means(), rest.means()))
            / 2;
    return new Discriminant(
        direction.toArray(), Math.log(positive.count() / rest.count()) - middle);
  }

  @Override
  public double[] score(float[][] rows) {
    return Arrays.stream(rows)
        .mapToDouble(row -> Math.tanh((dot(row, weights) + bias) / 2))
        .toArray();
  }

  /** Four sums at once keep the processor busy. */
  private static double dot(float[] row, double[] other) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int c = 0;
    for (; c + 3 < row.length; c += 4) {
      first += row[c] * other[c];
      second += row[c + 1] * other[c + 1];
      third += row[c + 2] * other[c + 2];
      fourth += row[c + 3] * other[c + 3];
    }
    for (; c < row.length; c++) {
      first += row[c] * other[c];
    }
    return (first + second) + (third + fourth);
  }

  /**
   * Ledoit and Wolf's (2004) shrinkage of the covariance of centred rows, each of which has a share
   * in it.
   */
  static double ledoitWolf(float[][] centred, double[] shares) {
    float[][] weighted =
        IntStream.range(0, shares.length)
            .mapToObj(
                r ->
                    Floats.narrow(MathArrays.scale(Math.sqrt(shares[r]), Floats.widen(centred[r]))))
            .toArray(float[][]::new);
    int width = centred[0].length;
    // The products of the rows have the covariance's norm too, and may be fewer.
    double squares =
        StatUtils.sum(
            Matrices.squaredNorms(
                Matrices.gram(width < weighted.length ? Floats.transpose(weighted) : weighted)));
    double[] norms = Matrices.squaredNorms(weighted);
    double noise = StatUtils.sumSq(norms) - squares * StatUtils.sumSq(shares);
    double spread = squares - Math.pow(StatUtils.sum(norms), 2) / width;
    return noise < spread ? Math.max(0, noise) / spread : 1;
  }

  /** The shrunk covariance, as its product with a vector. */
  private static final class Within extends RealLinearOperator {
    /** Keeps it invertible where no column varies within a class. */
    private static final double LEAST_VARIANCE = 1e-9;

    private final float[][] centred;
    private final double[] shares;
    private final double ridge;

    Within(
        LabelledRows rows,
        int[] y,
        double[] weights,
        List<ClassMoments> sides,
        Parameters parameters) {
      centred =
          IntStream.range(0, y.length)
              .mapToObj(
                  r ->
                      Floats.narrow(
                          MathArrays.ebeSubtract(
                              Floats.widen(rows.x()[r]), sides.get(y[r]).means())))
              .toArray(float[][]::new);
      double total = StatUtils.sum(weights);
      double shrinkage =
          parameters.text("shrinkage").equals("auto")
              ? ledoitWolf(centred, MathArrays.scale(1 / total, weights))
              : parameters.number("shrinkage");
      shares = MathArrays.scale((1 - shrinkage) / total, weights);
      ridge =
          LEAST_VARIANCE
              + shrinkage
                  * sides.stream()
                      .mapToDouble(side -> side.count() * StatUtils.mean(side.variances()))
                      .sum()
                  / total;
    }

    @Override
    public int getRowDimension() {
      return centred[0].length;
    }

    @Override
    public int getColumnDimension() {
      return getRowDimension();
    }

    @Override
    public RealVector operate(RealVector vector) {
      double[] given = vector.toArray();
      double[] product = MathArrays.scale(ridge, given);
      for (int r = 0; r < centred.length; r++) {
        double along = shares[r] * dot(centred[r], given);
        for (int c = 0; c < product.length; c++) {
          product[c] += along * centred[r][c];
        }
      }
      return new ArrayRealVector(product, false);
    }
  }
}
