package org.topofm.input.montage;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;

/** Perrin, Pernier, Bertrand and Echallier's (1989) interpolation on a sphere. */
public final class SphericalSpline {
  /** With MNE-Python's constants, which smooth a little: for rebuilding a channel. */
  public static final SphericalSpline SMOOTH = new SphericalSpline(4, 1e-5);

  /** A supple one that passes through each electrode's value: for drawing. */
  public static final SphericalSpline EXACT = new SphericalSpline(2, 1e-8);

  private static final int TERMS = 50;

  private final double[] divisors;
  private final double smoothing;

  private SphericalSpline(int stiffness, double smoothing) {
    this.divisors =
        IntStream.rangeClosed(0, TERMS)
            .mapToDouble(n -> Math.pow(n * (n + 1.0), stiffness))
            .toArray();
    this.smoothing = smoothing;
  }

  /** For each of {@code to}, the weights by which the values at {@code from} give its own. */
  public double[][] weights(List<Position> from, List<Position> to) {
    int n = from.size();
    double[][] system = new double[n + 1][n + 1];
    for (int i = 0; i < n; i++) {
      system[i] = row(from.get(i), from);
      system[i][i] += smoothing;
      system[n][i] = 1;
    }
    DecompositionSolver solver =
        new LUDecomposition(new Array2DRowRealMatrix(system, false)).getSolver();
    return to.stream()
        .map(
            place ->
                solver.solve(new ArrayRealVector(row(place, from))).getSubVector(0, n).toArray())
        .toArray(double[][]::new);
  }

  /** The spline's kernel between one place and each other, and then 1 for the constant. */
  private double[] row(Position place, List<Position> others) {
    return DoubleStream.concat(
            others.stream().mapToDouble(other -> kernel(place.cosine(other))), DoubleStream.of(1))
        .toArray();
  }

  /** The series in Legendre polynomials, by Bonnet's recursion. */
  private double kernel(double cosine) {
    double sum = 0;
    double before = 1;
    double legendre = cosine;
    for (int n = 1; n <= TERMS; n++) {
      sum += (2 * n + 1) * legendre / divisors[n];
      double next = ((2 * n + 1) * cosine * legendre - n * before) / (n + 1);
      before = legendre;
      legendre = next;
    }
    return sum / (4 * Math.PI);
  }
}
