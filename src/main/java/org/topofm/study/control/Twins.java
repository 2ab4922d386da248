package org.topofm.study.control;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.topofm.core.math.Floats;
import org.topofm.core.math.Indices;
import org.topofm.core.math.Matrices;
import org.topofm.core.math.Quantiles;
import org.topofm.feature.profile.Signature;
import org.topofm.model.design.Member;
import org.topofm.model.learn.step.Standardisation;
import smile.math.MathEx;

/**
 * Finds subjects who may be one person, by the {@link Signature} of each half of each recording.
 */
final class Twins {
  /**
   * A near but unrelated group is this far down the list of neighbours, past a person's other
   * names.
   */
  private static final int NEAR_RANK = 6;

  /** Twins' profiles correlate at least this much of what each one's own halves do. */
  private static final double LIKENESS = 0.85;

  private Twins() {}

  /**
   * A recording's distances.
   *
   * @param other the nearest recording of another group, which lies {@code distance} away
   * @param within between its two halves
   * @param near to the neighbour of rank {@link #NEAR_RANK}
   * @param median to the median recording of the other groups
   */
  private record Nearest(int other, double distance, double within, double near, double median) {
    static Nearest of(int self, float[] products, double[] norms, int[] groups) {
      double[] gaps = new double[norms.length];
      Arrays.setAll(gaps, k -> Math.sqrt(Math.max(0, norms[self] + norms[k] - 2.0 * products[k])));
      int[] others = Indices.where(gaps.length, k -> groups[k] != groups[self]);
      double[] theirs = Arrays.stream(others).mapToDouble(k -> gaps[k]).toArray();
      if (others.length < 3) {
        return new Nearest(self, Double.POSITIVE_INFINITY, 0, 0, 0);
      }
      int other = others[Indices.ofLargest(others.length, k -> -theirs[k])];
      Map<Integer, Double> byGroup = new HashMap<>();
      Arrays.stream(others).forEach(k -> byGroup.merge(groups[k], gaps[k], Math::min));
      double near =
          Quantiles.of(
              byGroup.values().stream().mapToDouble(gap -> gap).toArray(),
              Math.min(0.5, NEAR_RANK / (byGroup.size() - 1.0)));
      return new Nearest(other, gaps[other], gaps[self], near, Quantiles.of(theirs, 0.5));
    }

    /** About as close as each is to itself, and far closer than anyone else comes. */
    boolean plainTwin(Nearest twin) {
      return distance < 1.5 * Math.min(within, twin.within)
          && 1.5 * distance < Math.min(near, twin.near);
    }

    /** Just as close as each is to itself, among people who differ little. Chance gives a few. */
    boolean faintTwin(Nearest twin) {
      return distance < 1.1 * Math.min(within, twin.within)
          && 1.25 * distance < Math.min(median, twin.median);
    }
  }

  /**
   * A second witness. Short recordings have few reliable values, such as the gain, in which two
   * strangers can agree. One person's recordings also agree in the pattern of all the others.
   */
  private record Likeness(float[][] early, float[][] late) {
    static Likeness of(float[][] first, float[][] second) {
      Standardisation scaling = Standardisation.of(ArrayUtils.addAll(first, second));
      return new Likeness(scaling.apply(first), scaling.apply(second));
    }

    boolean confirms(int a, int b) {
      return between(a, b) > LIKENESS * Math.max(between(a, a), between(b, b));
    }

    private double between(int a, int b) {
      return (MathEx.cor(early[a], late[b]) + MathEx.cor(late[a], early[b])) / 2;
    }
  }

  /**
   * The pairs of subjects, of different groups, whose recordings are as alike as each one's own
   * halves and more alike than others are. Faint pairs count only if the cohort has many. Empty if
   * too few recordings have a signature.
   */
  static Optional<List<String>> among(List<Member> members, List<double[][]> halves) {
    int[] known = Indices.where(members.size(), m -> halves.get(m).length == 2);
    if (known.length < 4) {
      return Optional.empty();
    }
    float[][] first =
        Arrays.stream(known).mapToObj(m -> Floats.narrow(halves.get(m)[0])).toArray(float[][]::new);
    float[][] second =
        Arrays.stream(known).mapToObj(m -> Floats.narrow(halves.get(m)[1])).toArray(float[][]::new);
    Standardisation scaling = byReliability(first, second);
    float[][] early = scaling.apply(first);
    float[][] late = scaling.apply(second);
    // Each first half meets the other's second, so a recording's distance from itself is there too.
    float[][] straight = Floats.join(List.of(early, late));
    double[] norms = Matrices.squaredNorms(straight);
    int[] groups = Arrays.stream(known).map(m -> members.get(m).group()).toArray();
    Nearest[] nearest = new Nearest[known.length];
    Matrices.forEachProduct(
        straight,
        Floats.join(List.of(late, early)),
        (products, r) -> nearest[r] = Nearest.of(r, products, norms, groups));
    Likeness likeness = Likeness.of(first, second);
    Set<String> plain = new TreeSet<>();
    Set<String> faint = new TreeSet<>();
    for (int r = 0; r < nearest.length; r++) {
      Nearest twin = nearest[nearest[r].other()];
      Stream<String> names =
          Stream.of(r, nearest[r].other()).map(each -> members.get(known[each]).subject());
      String pair = String.join(" and ", names.sorted().toList());
      if (nearest[r].plainTwin(twin) && likeness.confirms(r, nearest[r].other())) {
        plain.add(pair);
      }
      if (nearest[r].faintTwin(twin)) {
        faint.add(pair);
      }
    }
    if (faint.size() >= Math.max(3, known.length / 10)) {
      plain.addAll(faint);
    }
    return Optional.of(List.copyOf(plain));
  }

  /**
   * Weighs each value as the likelihood ratio of one person against two does: by the inverse of its
   * variance between a recording's halves, less the inverse of that between recordings.
   */
  private static Standardisation byReliability(float[][] first, float[][] second) {
    Standardisation plain = Standardisation.of(first);
    double[] scale = new double[plain.columns().length];
    for (int c = 0; c < scale.length; c++) {
      int column = plain.columns()[c];
      double within =
          IntStream.range(0, first.length)
              .mapToDouble(r -> Math.pow(first[r][column] - second[r][column], 2) / 2)
              .average()
              .orElseThrow();
      double between = 1 / (plain.scale()[c] * plain.scale()[c]);
      scale[c] = within > 0 ? Math.sqrt(Math.max(0, 1 / within - 1 / between)) : 0;
    }
    return new Standardisation(plain.columns(), plain.mean(), scale);
  }
}
