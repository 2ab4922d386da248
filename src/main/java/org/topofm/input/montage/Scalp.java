package org.topofm.input.montage;

import java.awt.geom.Point2D;
import java.util.ArrayList;
import java.util.List;

/**
 * The head seen from above, nose up, in the azimuthal equidistant projection: the top is at 0 and
 * the equator at a radius of 1. It spreads electrodes' values over a square by spherical splines.
 */
public final class Scalp {
  private final int points;

  private final double[][] weights;

  /** A square of {@code points} a side, around a disc whose radius is {@code reach}. */
  public Scalp(List<Position> electrodes, int points, double reach) {
    this.points = points;
    List<Position> lattice = new ArrayList<>();
    for (int row = 0; row < points; row++) {
      for (int column = 0; column < points; column++) {
        double x = reach * (2.0 * column / (points - 1) - 1);
        double y = reach * (1 - 2.0 * row / (points - 1));
        // A spline runs wild beyond its electrodes, so the corners repeat the rim.
        double radius = Math.min(reach, Math.hypot(x, y));
        lattice.add(Position.polar(90 * radius, Math.toDegrees(Math.atan2(x, y))));
      }
    }
    weights = SphericalSpline.EXACT.weights(electrodes, lattice);
  }

  /** A place in the plane: x towards the right ear, and y towards the nose. */
  public static Point2D project(Position place) {
    double radius = Math.atan2(Math.hypot(place.x(), place.y()), place.z()) / (Math.PI / 2);
    double azimuth = Math.atan2(place.x(), place.y());
    return new Point2D.Double(radius * Math.sin(azimuth), radius * Math.cos(azimuth));
  }

  /** The radius that just holds the outermost electrode. */
  public static double reach(List<Position> electrodes) {
    return Math.max(
        0.5,
        electrodes.stream()
            .map(Scalp::project)
            .mapToDouble(at -> at.distance(0, 0))
            .max()
            .orElseThrow());
  }

  /** The square, from one value an electrode. */
  public double[][] grid(double[] values) {
    double[][] grid = new double[points][points];
    for (int point = 0; point < weights.length; point++) {
      double sum = 0;
      for (int e = 0; e < values.length; e++) {
        sum += weights[point][e] * values[e];
      }
      grid[point / points][point % points] = sum;
    }
    return grid;
  }
}
