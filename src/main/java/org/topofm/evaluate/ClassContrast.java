package org.topofm.evaluate;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.topofm.core.Groups;
import org.topofm.core.Workers;
import org.topofm.core.math.Indices;
import org.topofm.design.Design;
import org.topofm.design.MaxT;
import org.topofm.design.Permutation;
import org.topofm.learn.classifier.Model;

/**
 * Where classes differ, column by column, with Westfall and Young's (1993) correction over all
 * columns: each Welch's t is held against the largest in each deal of the labels. Labels are dealt
 * as the design allows: within a subject who is in several classes, and else within a batch.
 */
public final class ClassContrast {

  public static final double LEVEL = 0.05;

  private final Design units;
  private final double[][] values;
  private final double[][] centred;
  private final Map<Integer, List<Integer>> groups;

  /**
   * One class against the others.
   *
   * @param effects each column's Hedges' g or, in a paired design, Cohen's dz
   * @param p each column's, corrected
   */
  public record Contrast(int label, double[] effects, double[] p) {}

  /**
   * {@code units} has a member for each group and class, and {@code values} a row for each member.
   */
  public ClassContrast(Design units, double[][] values) {
    this.units = units;
    this.values = values;
    List<Integer> all = IntStream.range(0, values.length).boxed().toList();
    groups = Groups.inOrder(all, u -> units.members().get(u).group());
    centred = new double[values.length][];
    // What a subject or a batch adds to all of its rows would only hide a difference.
    Function<Integer, Object> stratum =
        u -> mates(u).size() > 1 ? mates(u) : units.members().get(u).batch();
    for (List<Integer> own : Groups.inOrder(all, stratum).values()) {
      double[] mean = Model.mean(own.stream().map(u -> values[u]).toList());
      own.forEach(u -> centred[u] = MathArrays.ebeSubtract(values[u], mean));
    }
  }

  /** Whether every subject is in both of two classes. */
  public boolean paired() {
    return units.classes().size() == 2 && groups.values().stream().allMatch(own -> own.size() == 2);
  }

  /** The second of two classes, or each of more. */
  public List<Contrast> test(long seed, Workers workers) {
    int[] targets =
        IntStream.range(units.classes().size() == 2 ? 1 : 0, units.classes().size()).toArray();
    List<String> batches = units.members().stream().map(Design.Member::batch).distinct().toList();
    IntUnaryOperator batchOf =
        group ->
            batches.indexOf(units.members().get(requireNonNull(groups.get(group)).get(0)).batch());
    Function<Permutation, double[]> statistics =
        permutation ->
            Arrays.stream(targets)
                .mapToObj(label -> welch(permutation.applied(), label))
                .flatMapToDouble(Arrays::stream)
                .toArray();
    double[] p = MaxT.of(units, batchOf, statistics, false, seed, workers).p();
    int width = values[0].length;
    return IntStream.range(0, targets.length)
        .mapToObj(
            k ->
                new Contrast(
                    targets[k],
                    effects(targets[k]),
                    Arrays.copyOfRange(p, k * width, (k + 1) * width)))
        .toList();
  }

  private List<Integer> mates(int unit) {
    return requireNonNull(groups.get(units.members().get(unit).group()));
  }

  /**
   * Each column's Welch's t as the size of the normal deviate that is as rare (Hill, 1970). Without
   * that, a small class that varies more than the others would be marked too often.
   */
  private double[] welch(Design dealt, int label) {
    Side own = Side.of(centred, dealt, each -> each == label);
    Side rest = Side.of(centred, dealt, each -> each != label);
    double[] t = own.gaps(rest, c -> own.variances[c] / own.count + rest.variances[c] / rest.count);
    for (int c = 0; c < t.length; c++) {
      double a = own.variances[c] / own.count;
      double b = rest.variances[c] / rest.count;
      double freedom = (a + b) * (a + b) / (a * a / (own.count - 1) + b * b / (rest.count - 1));
      t[c] = t[c] == 0 ? 0 : Math.sqrt((freedom - 0.5) * Math.log(1 + t[c] * t[c] / freedom));
    }
    return t;
  }

  private double[] effects(int label) {
    double[][] rows = paired() ? centred : values;
    Side own = Side.of(rows, units, each -> each == label);
    Side rest = Side.of(rows, units, each -> each != label);
    if (paired()) {
      // A centred value is half of its subject's difference.
      return own.gaps(rest, c -> 4 * own.variances[c]);
    }
    double freedom = own.count + rest.count - 2;
    double[] d =
        own.gaps(
            rest,
            c ->
                ((own.count - 1) * own.variances[c] + (rest.count - 1) * rest.variances[c])
                    / freedom);
    return MathArrays.scale(1 - 3 / (4 * freedom - 1), d);
  }

  /** The columns' means and sample variances over some classes' rows. */
  private record Side(int count, double[] means, double[] variances) {
    static Side of(double[][] rows, Design design, IntPredicate label) {
      int[] own = Indices.where(rows.length, u -> label.test(design.label(u)));
      double[] means = new double[rows[0].length];
      double[] variances = new double[means.length];
      for (int u : own) {
        for (int c = 0; c < means.length; c++) {
          means[c] += rows[u][c];
        }
      }
      MathArrays.scaleInPlace(1.0 / own.length, means);
      for (int u : own) {
        for (int c = 0; c < means.length; c++) {
          variances[c] += (rows[u][c] - means[c]) * (rows[u][c] - means[c]);
        }
      }
      MathArrays.scaleInPlace(1.0 / (own.length - 1), variances);
      return new Side(own.length, means, variances);
    }

    /**
     * Each difference of means over the root of a variance; 0 where that is rounding error or
     * undefined.
     */
    double[] gaps(Side other, IntToDoubleFunction variance) {
      double[] gaps = new double[means.length];
      for (int c = 0; c < gaps.length; c++) {
        double deviation = Math.sqrt(variance.applyAsDouble(c));
        gaps[c] =
            deviation > 1e-12 * Math.abs(means[c]) ? (means[c] - other.means[c]) / deviation : 0;
      }
      return gaps;
    }
  }
}
