package org.topofm.input.montage;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.topofm.core.Text;

/**
 * The 10-5 system (Oostenveld and Praamstra, 2001) on a sphere whose equator runs through Fpz, T7,
 * Oz and T8. A row's electrodes divide the arc from the midline to the equator evenly.
 */
final class TenFive {
  /** From the nasion to the inion in steps of 5%, each with its prefix from column 7 outwards. */
  private static final List<String> ROWS =
      Text.split(
          "N NFp Fp AFp AF AFF F FFC/FFT FC/FT FCC/FTT C/T CCP/TTP CP/TP CPP/TPP P PPO PO POO O OI"
              + " I",
          " ");

  private static final double STEP = 11.25;

  static final Map<String, Position> POSITIONS = positions();

  private TenFive() {}

  private static Map<String, Position> positions() {
    Map<String, Position> all = new LinkedHashMap<>();
    for (int row = 0; row < ROWS.size(); row++) {
      List<String> prefixes = Text.split(ROWS.get(row), "/");
      Position middle = Position.polar(STEP * (10 - row), 0);
      all.put(prefixes.get(0) + "z", middle);
      if (row <= 2 || row >= 18) {
        double down = STEP * Math.abs(10 - row);
        addPair(all, prefixes.get(0), 1, Position.polar(down, row < 10 ? 9 : 171));
        addPair(all, prefixes.get(0), 2, Position.polar(down, row < 10 ? 18 : 162));
        continue;
      }
      Position edge = Position.polar(90, 9 * row);
      for (int step = 1; step <= 10; step++) {
        Position place =
            step < 8
                ? along(middle, edge, step / 8.0)
                : Position.polar(90 + STEP * (step - 8), 9 * row);
        addPair(all, prefixes.get(step < 7 ? 0 : prefixes.size() - 1), step, place);
      }
    }
    // Older names for places below the occipital row.
    addPair(all, "O", 10, Position.polar(90 + 2 * STEP, 162));
    addPair(all, "CB", 2, Position.polar(90 + 2 * STEP, 153));
    return all;
  }

  /** Step 2 is columns 1 and 2, step 4 is 3 and 4, and the odd steps between them end in h. */
  private static void addPair(Map<String, Position> all, String prefix, int step, Position right) {
    int even = step + step % 2;
    String half = step % 2 == 1 ? "h" : "";
    all.put(prefix + (even - 1) + half, new Position(-right.x(), right.y(), right.z()));
    all.put(prefix + even + half, right);
  }

  /** A share of the way along the circle through a midline place and its row's two ends. */
  private static Position along(Position middle, Position edge, double share) {
    Vector3D from = middle.vector();
    Vector3D axis = Vector3D.PLUS_I.crossProduct(from.subtract(edge.vector())).normalize();
    Vector3D centre = axis.scalarMultiply(axis.dotProduct(from));
    Vector3D start = from.subtract(centre);
    double angle = share * Vector3D.angle(start, edge.vector().subtract(centre));
    return Position.of(
        centre.add(Math.cos(angle), start).add(Math.sin(angle) * start.getNorm(), Vector3D.PLUS_I));
  }
}
