package org.topofm.montage;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.List;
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
  private static Vector3D centre(Collection<Position> places) {
    double[][] terms =
        places.stream()
            .map(p -> new double[] {2 * p.x(), 2 * p.y(), 2 * p.z(), 1})
            .toArray(double[][]::new);
    double[] squares = places.stream().mapToDouble(place -> place.vector().getNormSq()).toArray();
    double size = Math.sqrt(StatUtils.mean(squares));
    DecompositionSolver solver =
        new QRDecomposition(new Array2DRowRealMatrix(terms), 0.05 * Math.min(1, size)).getSolver();
    if (places.size() < 8 || !solver.isNonSingular()) {
      return Vector3D.ZERO;
    }
    return new Vector3D(solver.solve(new ArrayRealVector(squares)).getSubVector(0, 3).toArray());
  }

  /**
   * Places from a file that does not say where the nose is, turned by quarters if its 10-5 names
   * show that it is not along y.
   */
  public static Map<String, Position> facingForward(Map<String, Position> places) {
    List<String> named =
        places.keySet().stream()
            .filter(
                name -> TenFive.POSITIONS.containsKey(name) && !Electrodes.banks(places.keySet()))
            .toList();
    Map<String, Position> best = places;
    Map<String, Position> turned = places;
    for (int quarter = 1; quarter < 4; quarter++) {
      turned = new TreeMap<>(turned);
      turned.replaceAll((name, place) -> Position.noseFirst(place.x(), place.y(), place.z()));
      best = agreement(turned, named) > agreement(best, named) + 0.5 ? turned : best;
    }
    return best;
  }

  private static double agreement(Map<String, Position> places, List<String> named) {
    return named.stream()
        .mapToDouble(
            name ->
                requireNonNull(places.get(name))
                    .cosine(requireNonNull(TenFive.POSITIONS.get(name))))
        .sum();
  }

  public Position place(String channel) {
    return requireNonNull(places.get(channel));
  }
}
