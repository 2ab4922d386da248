package org.topofm.input.montage;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.stat.StatUtils;

/** Where a recording's channels lie on the unit sphere, by name. */
public record Montage(Map<String, Position> places) {
  /**
   * The places of some channels. Frames differ, so they are never mixed: the {@code measured} ones
   * are taken if they cover as many of the channels as the built-in ones do.
   */
  public static Montage of(Collection<String> channels, Map<String, Position> measured) {
    Map<String, Position> given = new TreeMap<>(measured);
    given.keySet().retainAll(channels);
    Map<String, Position> builtIn = new TreeMap<>();
    // BioSemi's C3 is a number in a bank, not the place of that name.
    if (!Electrodes.banks(channels)) {
      channels.stream()
          .filter(TenFive.POSITIONS::containsKey)
          .forEach(name -> builtIn.put(name, TenFive.POSITIONS.get(name)));
    }
    if (given.isEmpty() || given.size() < builtIn.size()) {
      return new Montage(builtIn);
    }
    Vector3D centre = centre(given.values());
    given.values().removeIf(place -> place.vector().equals(centre));
    given.replaceAll((name, place) -> Position.of(place.vector().subtract(centre).normalize()));
    return new Montage(given);
  }

  /** The centre of the sphere that fits best, or the origin if the places do not settle one. */
  static Vector3D centre(Collection<Position> places) {
    if (places.size() < 8) {
      return Vector3D.ZERO;
    }
    double[][] terms =
        places.stream()
            .map(p -> new double[] {2 * p.x(), 2 * p.y(), 2 * p.z(), 1})
            .toArray(double[][]::new);
    double[] squares = places.stream().mapToDouble(place -> place.vector().getNormSq()).toArray();
    double size = Math.sqrt(StatUtils.mean(squares));
    DecompositionSolver solver =
        new QRDecomposition(new Array2DRowRealMatrix(terms), 0.05 * Math.min(1, size)).getSolver();
    if (!solver.isNonSingular()) {
      return Vector3D.ZERO;
    }
    return new Vector3D(solver.solve(new ArrayRealVector(squares)).getSubVector(0, 3).toArray());
  }

  public Position place(String channel) {
    return requireNonNull(places.get(channel));
  }
}
